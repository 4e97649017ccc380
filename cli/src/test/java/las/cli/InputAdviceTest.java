package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a reader's refusal or doubt tells the user to pass must work when it is passed. */
class InputAdviceTest {
    private static final String REQUEST = "192.0.2.1 - - [13/Mar/2024:10:00:30 +0000] \"GET / HTTP/1.1\" 200 5";

    @TempDir
    Path directory;

    /** The input, with ~ between lines; its options; the words of the advice; the options that follow it; the work. */
    static Stream<Arguments> advice() {
        String rising =
                "time,value~2024-03-13 10:00,1~2024-03-13 10:10,2~2024-03-13 10:20,4~2024-03-13 10:30,5~2024-03-13 10:40,9";
        return Stream.of(
                follow("time,count~03/04/2024,1~04/04/2024,2", "--time-format dd/MM/yyyy", 3),
                follow("time;count~2024-03-13;1.234~2024-03-14;7", "--decimal comma", 1241),
                follow("date,count~45364.5,1~45364.6,2", "--time-format excel", 3),
                follow("1710324000~1710324001~1710324007", "--time-field 1", 3),
                follow("time,shop~2024-03-13,1 crate~2024-03-14,2 crates", "--work-field none", 2),
                follow(rising, "--values counter", 8),
                follow(
                        "time,shop~2024-03-13 10:00,0.5~2024-03-13 10:10,0.25~2024-03-13 10:20,0.5",
                        "--values rate",
                        750),
                follow("time,qps~2024-03-13 10:00,5~2024-03-13 10:10,2", "--values count", 7),
                follow("time,n~2024-03-13 10:00,5~2024-03-13 11:00,2~2024-03-13 12:00,2", "--values burst", 9),
                follow("{\"ts\":1710324000,\"count\":5}", "--work-field count", 5),
                follow(
                        "{\"ts\":0}~{\"ts\":3000000000}~{\"ts\":6000000000}~{\"ts\":9000000000}",
                        "--time-format epoch-ms",
                        4),
                follow(
                        "release,work~1710324000,1~1710324600,2~0,4",
                        "--keep-strays",
                        "--keep-strays --step 1d --deadline 1d",
                        7),
                follow("{\"when\":1710324000}", "--time-field", "--time-field when", 1),
                follow(
                        "2024-03-13 10:00:00 50~2024-03-13 10:10:00 70",
                        "--pattern '^(?<time>.+?)\\s+(?<work>\\S+)$'",
                        "--pattern ^(?<time>.+?)\\s+(?<work>\\S+)$",
                        120),
                follow("job at 13th March 2024", "--pattern", "--pattern at.(?<time>.*)", 1),
                follow("2024/03/13 10:00:00 [error] 1#1: refused", "--pattern", "--pattern refused", 1),
                follow(
                        "Time,200,404~2024-03-13,1,2~2024-03-14,1,2~2024-03-15,1,2",
                        "join several with +",
                        "--work-field 200+404",
                        9),
                follow(
                        "{\"Datapoints\":[{\"Timestamp\":\"2024-03-13T10:00:00Z\",\"SampleCount\":4}]}",
                        "--work-field one of \"SampleCount\"",
                        "--work-field SampleCount",
                        4),
                Arguments.of(REQUEST + " 431 5120", "--work-field duration", "\"extra2\"", "--work-field extra2", 5120),
                Arguments.of(
                        "2024-03-13 10:00:00 GET /a 17",
                        "--work-field ms",
                        "--pattern with a group",
                        "--work-field ms --pattern (?<ms>\\d+)$",
                        17));
    }

    private static Arguments follow(String input, String option, double work) {
        return follow(input, option, option, work);
    }

    private static Arguments follow(String input, String advice, String followed, double work) {
        return Arguments.of(input, "", advice, followed, work);
    }

    @ParameterizedTest
    @MethodSource("advice")
    void adviceWorksWhenFollowed(String input, String options, String advice, String followed, double work)
            throws IOException {
        Path file = Files.writeString(directory.resolve("input"), input.replace('~', '\n') + "\n");

        assertThat(backtest(file, options).err()).contains(advice);
        assertThat(backtest(file, followed).json().get("work").asDouble()).isEqualTo(work);
    }

    private static Las.Result backtest(Path file, String options) {
        return Las.run(
                "backtest",
                file,
                "--json",
                "--policy",
                "avr",
                options.isEmpty() ? List.of() : List.of(options.split(" ")));
    }
}
