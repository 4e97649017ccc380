package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import las.cli.run.UsualStep;
import las.core.Durations;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunOptionsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "LOG.missing | LOG.missing",
                "LOG --learn LOG LOG.old | LOG.old",
                "LOG --tail LOG | Name them in one way",
                "LOG --deadline 1500ms | --deadline",
                "LOG --policy fastest | not an online policy",
                "LOG --max-speed 5/step | Give --step too",
                "LOG --group billing | --group has no effect without --watch kafka",
                "LOG --max 3 | --max has no effect without --actuate",
                "LOG -- true | Add --actuate exec",
                "LOG --actuate exec --max 3 | has no program",
                "LOG --actuate http --max 3 | --capacity is missing",
                "LOG --actuate http --capacity 3 | --max is missing",
                "LOG --actuate exec --capacity 3 --replicas 1..9 --max 3 -- true | Leave out --min and --max",
                "LOG --actuate cpufreq --key-field host | follows one key",
                "LOG --actuate cgroup --pattern queue=(?<key>.+) | follows one key",
                "LOG --pattern queue=( | RE2",
                "LOG --watch - --source-name a | several sources one name",
                "LOG --schema-registry-url http://127.0.0.1:1 | nothing names a broker",
                "LOG --bootstrap-server 127.0.0.1:1 | has no effect without the embedded broker",
                "- --watch - | both read standard input",
                "--watch kafka,prometheus --group g --url http://127.0.0.1:1 --depth d --key k | both watches one key",
                "--watch rabbit | is not a source",
                "--watch kafka | --group is missing",
                "--watch kafka --group g --from-start | without a log",
                "--watch prometheus --depth d | --url is missing",
            })
    void badOptionsAreRefusedInOneLineBeforeAnythingStarts(String words, String advice, @TempDir Path directory)
            throws Exception {
        String log = Files.createFile(directory.resolve("a.log")).toString();
        Path data = directory.resolve("data");

        Las.Result result = Las.run(
                List.of("run", "--data-dir", data, "--port", 0, "--registry-port", 0),
                List.of(words.replace("LOG", log).split(" ", -1)));

        assertThat(result.exitCode()).isEqualTo(2);
        assertThat(result.err().lines()).singleElement().asString().contains(advice.replace("LOG", log));
        assertThat(data).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "200m, , 10m",
        "15m, , 30s",
        "1m, , 3s",
        "10s, , 1s",
        "61s, , 1s",
        "7d, , 1h",
        "10m, 1m, 1m",
        "10m, 10m, 30s",
        "10m, 1s, 30s",
        "10m, 45s, 30s"
    })
    void theStepSuitsTheDeadlineAndChangesOnlyWhenItMust(String deadline, String earlier, String step) {
        assertThat(UsualStep.of(
                        Durations.parse(deadline), Optional.ofNullable(earlier).map(Durations::parse)))
                .isEqualTo(Durations.parse(step));
    }
}
