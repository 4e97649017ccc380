package las.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import las.core.Series;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final long TIME = Instant.parse("2024-03-13T10:20:30Z").getEpochSecond();

    @TempDir
    Path directory;

    /** Each line is made up, and holds one request of 512 bytes at {@link #TIME}, with this value in this field. */
    static Stream<Arguments> lines() {
        String common = "- bob [13/Mar/2024:11:20:30 +0100] \"GET /a?b=[1] HTTP/1.1\" 200 512";
        String balancer =
                "2024-03-13T10:20:30.123456Z app/lb/1 192.0.2.1:2817 10.0.0.1:80 0.000 0.250 0.000 200 200 34 512"
                        + " \"GET http://shop.example:80/a HTTP/1.1\" \"curl/8\" - -";
        String envoy =
                "[2024-03-13T10:20:30.310Z] \"POST /a HTTP/2\" 204 - %s154 512 226 100 \"192.0.2.1\" \"curl\" \"id\" \"shop.example\" \"10.0.0.1:80\"";
        return Stream.of(
                Arguments.of("192.0.2.1 " + common, "client", "192.0.2.1"),
                Arguments.of("2001:db8::1 " + common + " \"-\" \"an \\\"agent\\\" 7\" 0.25", "duration", "0.25"),
                Arguments.of("192.0.2.1 " + common + " \"-\" \"cut short (", "path", "/a?b=[1]"),
                Arguments.of("shop.example:443 192.0.2.1 " + common, "host", "shop.example:443"),
                Arguments.of("192.0.2.1, 10.0.0.1, 10.0.0.2 " + common, "client", "192.0.2.1"),
                Arguments.of("shop.example 192.0.2.1, 10.0.0.1 " + common, "host", "shop.example"),
                Arguments.of("192.0.2.1 - - [2024-03-13T10:20:30+00:00] \"\\x16\\x03\" 400 512", "status", "400"),
                Arguments.of(
                        "{\"ts\":1710325230.9,\"logger\":\"http.log.access\",\"request\":{\"host\":\"a\"},\"size\":512}",
                        "host",
                        "a"),
                Arguments.of(
                        "{\"time\":\"2024-03-13T11:00:00Z\",\"StartUTC\":\"2024-03-13T10:20:30.123456789Z\",\"RequestHost\":\"a\",\"DownstreamContentSize\":512}",
                        "host",
                        "a"),
                Arguments.of(
                        "{\"time_local\":\"13/Mar/2024:10:20:30 +0000\",\"body_bytes_sent\":\"512\",\"x\":\"\\x22\",\"Pool\":\"a\"}",
                        "pool",
                        "a"),
                Arguments.of(
                        "{\"start_time\":\"2024-03-13T10:20:30.000Z\",\"bytes_sent\":512,\"authority\":\"a\"}",
                        "host",
                        "a"),
                Arguments.of(
                        "{\"EdgeStartTimestamp\":1710325230100000000,\"EdgeResponseBytes\":512,\"k8s\":{\"pod\":\"a\"}}",
                        "k8s.pod",
                        "a"),
                Arguments.of(
                        "#Version: 1.0\n#Fields: date time sc-bytes cs-host\n2024-03-13 10:20:30 512 a", "host", "a"),
                Arguments.of(
                        "#Fields: date time x-edge-location sc-bytes\n2024-03-13\t10:20:30\tLAX 1\t512",
                        "x-edge-location",
                        "LAX 1"),
                Arguments.of("https " + balancer, "host", "shop.example"),
                Arguments.of(balancer, "duration", "0.250"),
                Arguments.of(
                        "Mar 13 10:20:29 lb haproxy[1]: Proxy web started.\nMar 13 10:20:31 lb haproxy[7]: 192.0.2.1:5332"
                                + " [13/Mar/2024:10:20:30.143] web~ shop/s1 0/0/7/14/21 200 512 - - ---- 2/1/0/0/0 0/0 \"GET /a HTTP/1.1\"",
                        "backend",
                        "shop"),
                Arguments.of(
                        "192.0.2.1:5332 [13/Mar/2024:10:20:30.143] ssh git/s1 0/0/507 512 -- 0/0/0/0/3 0/0",
                        "duration",
                        "507"),
                Arguments.of(envoy.formatted(""), "host", "shop.example"),
                Arguments.of(envoy.formatted("via_upstream - \"-\" "), "duration", "226"),
                Arguments.of("Time,Host,Bytes\n2024-03-13 10:20:30,\"a,\nb\",512", "host", "a,\nb"));
    }

    @ParameterizedTest
    @MethodSource("lines")
    void eachFormatIsDetectedAndHasItsFields(String lines, String field, String value) throws IOException {
        Trace plain = read(lines, null, null);
        Trace byField = read(lines, "bytes", field);

        assertThat(plain.work("default")).isEqualTo(Series.of(TIME, 1));
        assertThat(plain.skipped()).isZero();
        assertThat(byField.keys()).containsExactly(value);
        assertThat(byField.work(value)).isEqualTo(Series.of(TIME, 512));
    }

    @Test
    void aW3cLogMayChangeItsColumns() throws IOException {
        Trace trace = read(
                "#Fields: date time sc-bytes\n2024-03-13 10:20:30 1\n#Fields: sc-bytes time date\n2 10:20:31 2024-03-13",
                "bytes",
                null);

        assertThat(trace.work("default")).isEqualTo(Series.of(TIME, 1, 2));
    }

    @Test
    void brightKiteRowsCountWhateverTheirCoordinates() throws IOException {
        Trace trace = read(
                "7\t2024-03-13T10:20:31Z\t0.0\t0.0\tab\n7\t2024-03-13T10:20:30Z\t999\t\tab\n8\t\t\t\t\n9\t2024-03-13T10:20:30Z\t1\t1\tab\n9\t2023-02-29T10:20:30Z\t1\t1\tab",
                null,
                null);

        assertThat(trace.work("default")).isEqualTo(Series.of(TIME, 2, 1));
        assertThat(trace.skipped()).isEqualTo(2);
    }

    @Test
    void aFieldThatIsNotThereIsRefusedWithThoseThatAre() {
        assertThatThrownBy(() ->
                        read("192.0.2.1 - - [13/Mar/2024:10:20:30 +0000] \"GET / HTTP/1.1\" 200 5", "duration", null))
                .hasMessageContainingAll("there is no field \"duration\"", "--work-field", "\"bytes\"");
        assertThatThrownBy(() -> read("{\"when\":1}", null, null)).hasMessageContainingAll("\"when\"", "--time-field");
    }

    private Trace read(String text, String workField, String keyField) throws IOException {
        Path file = Files.writeString(directory.resolve("log"), text + "\n");
        ReadOptions options =
                new ReadOptions(SECOND, ZoneOffset.UTC, null, null, null, workField, "default", keyField, null, null);
        return Trace.read(List.of(file.toString()), options, false, note -> {});
    }
}
