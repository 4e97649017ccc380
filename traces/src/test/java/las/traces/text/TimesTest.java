package las.traces.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-03-13T14:05:00Z",
                "2024-03-13 14:05",
                "2024-03-13T16:05:00.000+02:00",
                "2024-03-13 09:05:00 -0500",
                "2024/3/13 14:05:00",
                "2024-03-13 14:05:00 UTC",
                "2024-03-13 14:05:00 +0000 UTC",
                "2024-03-13 19:35:00+5:30",
                "2024-03-13t14:05:00,000z",
                "2024-03-13T15:05+01:00[Europe/Paris]",
                "13.03.2024 14:05",
                "13/03/2024 14:05",
                "3/13/24 2:05 PM",
                "3/13/2024, 2:05:00\u202fp.m.",
                "13/Mar/2024:14:05:00 +0000",
                "13-MAR-24 14:05",
                "Wed, 13 Mar 2024 14:05:00 GMT",
                "March 13th, 2024 at 2:05 pm",
                "Wed Mar 13 14:05:00 UTC 2024",
                "Wed Mar 13 2024 15:05:00 GMT+0100 (Central European Standard Time)",
                "20240313T140500Z",
                "20240313140500",
                "202403131405",
                "1710338700",
                "1710338700.0",
                "1710338700000",
                "1710338700000000",
                "1710338700000000999",
                "1.7103387E9"
            })
    void theUsualSpellingsMeanTheSame(String text) throws Unreadable {
        assertThat(Instant.ofEpochMilli(new Times(ZoneOffset.UTC, null).parse(text)))
                .isEqualTo("2024-03-13T14:05:00Z");
    }

    @ParameterizedTest
    @CsvSource({
        "dd/MM/yyyy, 03/04/2024 12:00, 2024-04-03T12:00:00Z",
        "MM/dd/yyyy, 03/04/2024, 2024-03-04T00:00:00Z",
        "yyyy|DDD|HH, 2024|060|07, 2024-02-29T07:00:00Z",
        "excel, 45364.58680555, 2024-03-13T14:05:00Z",
        "epoch, 20240313, 1970-08-23T06:18:33Z"
    })
    void aFormatSettlesWhatIsOpen(String format, String text, Instant expected) throws Unreadable {
        assertThat(new Times(ZoneOffset.UTC, format).parse(text)).isEqualTo(expected.toEpochMilli());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2023-02-29 10:00",
                "2024-03-13 25:00",
                "2024-03-13 10:00 CST",
                "03/04/2024",
                "1e99",
                "-5",
                "yesterday"
            })
    void whatIsNotSurelyATimeIsUnreadable(String text) {
        assertThatThrownBy(() -> new Times(ZoneOffset.UTC, null).parse(text)).isInstanceOf(Unreadable.class);
    }

    @Test
    void theHourThatOccursTwiceIsReadInOrder() throws Unreadable {
        Times times = new Times(ZoneId.of("Europe/Paris"), null);
        long first = times.parse("2024-10-27 02:00");

        assertThat(times.parse("2024-10-27 02:30") - first).isEqualTo(1_800_000);
        assertThat(times.parse("2024-10-27 02:00") - first).isEqualTo(3_600_000);
        assertThat(times.parse("2024-10-27 02:30") - first).isEqualTo(5_400_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "uuuu-MM-dd'T'HH:mm:ss.SSSXXX",
                "uuuu-MM-dd HH:mm:ss.SSSSSSZ",
                "uuuu-MM-dd'T'HH:mm:ss.SXXX",
                "dd/MMM/uuuu:HH:mm:ss Z"
            })
    void theFixedSpellingsAgreeWithTheJdk(String pattern) throws Unreadable {
        DateTimeFormatter formatter = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 2000; i++) {
            String text = Instant.ofEpochMilli(random.nextLong(4_000_000_000_000L))
                    .atOffset(ZoneOffset.ofTotalSeconds(900 * random.nextInt(-48, 57)))
                    .format(formatter);

            assertThat(new Times(ZoneOffset.UTC, null).parse(text))
                    .as(text)
                    .isEqualTo(OffsetDateTime.parse(text, formatter).toInstant().toEpochMilli());
        }
    }
}
