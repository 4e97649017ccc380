package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import las.actuator.Actuator;
import las.actuator.HttpTarget;
import las.core.internal.hardware.Levels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of docker/ with no Docker engine: that it names only what exists. */
class DeploymentTest {
    private static final Path DOCKER = Path.of("..", "docker");

    private static List<String> find(String regex, String... files) throws IOException {
        List<String> found = new ArrayList<>();
        for (String file : files) {
            Pattern.compile(regex)
                    .matcher(Files.readString(DOCKER.resolve(file)))
                    .results()
                    .forEach(match -> found.add(match.group(1)));
        }
        return found;
    }

    @Test
    void everyOptionAndVariableExists() throws IOException {
        String help = Las.run("schedule", "--help").out()
                + Las.run("replay", "--help").out()
                + Las.run("watch", "-", "--help").out()
                + Las.run("actuate", "http", "--help").out() + " --java-opts=";
        List<String> options = new ArrayList<>(find("[ ,](--[a-z-]+)[ ,]", "keda.yaml"));
        options.addAll(find("(?<!\\.sh,|19092\",) (--[a-z-]+)", "compose.yaml"));
        find("LAS_([A-Z_]+)", "compose.yaml", "keda.yaml", "Dockerfile")
                .forEach(
                        name -> options.add("--" + name.toLowerCase(Locale.ROOT).replace('_', '-')));

        assertThat(options)
                .hasSizeGreaterThan(8)
                .allSatisfy(option -> assertThat(help).contains(option + "="));
    }

    @Test
    void theDashboardNamesOnlyMetricsThatTheActuatorHas() throws Exception {
        Levels levels = new Levels(1, 0, 1, List.of(), true);
        try (HttpTarget target =
                new HttpTarget("127.0.0.1", 0, new Actuator.Options(Set.of("a"), levels, 1, Duration.ZERO))) {
            target.upToDate();
            String metrics = Processes.get(target.url() + "/metrics").body();

            assertThat(find("(las_actuator_[a-z_]+)", "grafana/dashboard.json"))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(metrics).contains(name + "{"));
        }
    }

    /** The HPA's rule for an external metric with an average value as its target. */
    private static int recommended(int running, int asked, double target, double tolerance) {
        return Math.abs(asked / (target * running) - 1) <= tolerance ? running : (int) Math.ceil(asked / target);
    }

    @Test
    void theAutoscalerFollowsEveryChangeAtOnce() throws IOException {
        List<String> tolerances = find("(?m)^ +tolerance: (\\S+)", "keda.yaml");
        double target =
                Double.parseDouble(find("targetValue: \"(.+)\"", "keda.yaml").get(0));
        double olderTarget = Double.parseDouble(
                find("targetValue to \"([\\d.]+)\"", "keda.yaml").get(0));

        assertThat(tolerances).hasSize(2);
        assertThat(find("(?:stabilizationWindowSeconds|cooldownPeriod): (\\d+)", "keda.yaml"))
                .containsExactly("0", "0", "0");
        for (int running = 1; running <= 20; running++) {
            for (int asked = 1; asked <= 20; asked++) {
                double tolerance = Double.parseDouble(tolerances.get(asked < running ? 0 : 1));
                assertThat(recommended(running, asked, target, tolerance)).isEqualTo(asked);
                assertThat(recommended(running, asked, olderTarget, 0.1)).isGreaterThanOrEqualTo(asked);
            }
        }
    }

    @Test
    void theAlertsFireForWhatLastsAndNameItsPlace(@TempDir Path scratch) throws Exception {
        Path cases = Files.writeString(scratch.resolve("cases.yaml"), """
                rule_files: ["%s"]
                evaluation_interval: 10s
                tests:
                  - interval: 10s
                    input_series:
                      - {series: 'las_open_transaction_seconds{topic="t",partition="2"}', values: 0 8 18 28 0}
                      - {series: 'las_open_transaction_seconds{topic="t",partition="3"}', values: 0x4}
                      - {series: 'las_waiting_records{instance="short"}', values: 0 0 0 0 0 0 4 4 0}
                      - {series: 'las_waiting_records{instance="long"}', values: 0 0 4x6}
                    promql_expr_test:
                      - expr: count by (alertname, topic, partition) (ALERTS{alertstate="firing"})
                        eval_time: 30s
                        exp_samples: [{labels: '{alertname="LasOpenTransaction",topic="t",partition="2"}', value: 1}]
                      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
                        eval_time: 70s
                        exp_samples: [{labels: '{alertname="LasRecordsWait",instance="long"}', value: 1}]
                """.formatted(
                        DOCKER.resolve("alerts.yaml").toAbsolutePath()));

        assertThat(Tools.output(scratch, List.of(Tools.require("promtool"), "test", "rules", cases.toString())))
                .contains("SUCCESS");
    }

    @Test
    void everyMountedFileExists() throws IOException {
        assertThat(find("- (\\./[^:]+):", "compose.yaml"))
                .isNotEmpty()
                .allMatch(file -> Files.isRegularFile(DOCKER.resolve(file)));
    }
}
