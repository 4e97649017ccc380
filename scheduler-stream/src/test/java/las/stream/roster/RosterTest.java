package las.stream.roster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RosterTest {
    private final Roster roster = new Roster("las.settings");
    private long offset;

    private void add(String key, String value) {
        roster.add(
                new ConsumerRecord<>("las.settings", 0, offset++, key, value == null ? null : value.getBytes(UTF_8)));
    }

    @BeforeEach
    void readFormat1() throws IOException {
        for (String line : Files.readAllLines(Path.of("src/test/resources/stored/settings-1.txt"))) {
            add(line.substring(0, line.indexOf(' ')), line.substring(line.indexOf(' ') + 1));
        }
    }

    @Test
    void format1OpensWhole() {
        Flags inForce = roster.inForce().orElseThrow();

        assertThat(SchedulerSettings.of(inForce).settings().maxSpeed()).isEqualTo(63);
        assertThat(SchedulerSettings.of(inForce).flags()).isEqualTo(inForce);
        assertThat(roster.entries())
                .extracting(Roster.Entry::ticket, Roster.Entry::running)
                .containsExactly(tuple(0L, true), tuple(2L, false));
        assertThat(roster.entries().get(0).instance())
                .isEqualTo(new Instance(
                        "instance-1-a",
                        "las.scheduler",
                        "web1",
                        4711,
                        Instant.parse("2024-03-13T10:00:00Z"),
                        Duration.ofSeconds(10),
                        new Flags(Map.of("step", "1s"))));
    }

    @Test
    void junkIsPassedOverAndALaterFormatIsRefused() {
        add(null, "{\"format\": 9}");
        add("instance/instance-1-b", "not JSON");
        roster.checkFormat();
        assertThat(roster.entries()).hasSize(1);

        add("in-force", "{\"format\": 2}");
        assertThatThrownBy(roster::checkFormat).hasMessageContaining("a later format");

        add("in-force", null);
        roster.checkFormat();
        assertThat(roster.inForce()).isEmpty();
    }
}
