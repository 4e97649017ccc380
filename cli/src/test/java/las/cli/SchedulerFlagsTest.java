package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import las.core.Durations;
import las.core.PolicyKind;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The flags that the cluster keeps stand for the scheduler's options, all of them and exactly. */
class SchedulerFlagsTest {
    /** The options in which instances may differ. Idle watts are part of the power curve. */
    private static final Set<String> NOT_KEPT =
            Set.of("partitions", "state-dir", "metric-keys", "max-keys", "rolling-change", "idle-watts");

    @Command
    static final class Options {
        @Mixin
        SchedulerOptions options;
    }

    private static CommandLine parser(Options options) {
        return new CommandLine(options).registerConverter(Duration.class, Durations::parse);
    }

    private static SchedulerSettings parse(String words) {
        Options parsed = new Options();
        parser(parsed).parseArgs(words.split(" ", -1));
        SchedulerOptions.Checked checked = parsed.options.check();
        return new SchedulerSettings(
                checked.model(), checked.options().timing(), checked.options().hardware());
    }

    private static Flags own(String name, String value) {
        return new Flags(Map.of(name, value));
    }

    @Test
    void everyOptionThatDecidesCommandsIsKeptAndReadBack(@TempDir Path directory) throws IOException {
        Path curve = Files.writeString(directory.resolve("power.csv"), "level,speed,watts\na,1,30\nb,2,40\nc,3,90.5\n");
        Set<String> kept = new HashSet<>(NOT_KEPT);
        for (String words : List.of(
                "--step 2s --deadline 20s --policy split --forecast none --zone Asia/Tokyo --alpha 2.5 --epsilon 0.3"
                        + " --max-regret 1 --max-speed 100/m --split-k 4 --split-offset 1 --shift-tolerance 0.2"
                        + " --shift-slack 0.5 --grace 300ms --idle-timeout 1h --startup 3s --capacity 7 --machines 3",
                "--capacity 7 --replicas 1..9 --idle-watts 5 --power " + curve)) {
            Flags flags = parse(words).flags();
            kept.addAll(flags.values().keySet());

            assertThat(SchedulerSettings.of(flags).flags()).isEqualTo(flags);
            assertThat(SchedulerSettings.of(flags).settings())
                    .usingRecursiveComparison()
                    .ignoringFields("zone")
                    .isEqualTo(parse(words).settings());
        }
        assertThat(parser(new Options()).getCommandSpec().options())
                .extracting(option -> option.longestName().substring(2))
                .isSubsetOf(kept);
    }

    @Test
    void theSpellingOfAnOptionMakesNoDifference() {
        assertThat(parse("--step 60s --deadline 1h --zone Z --max-speed 2 --grace 5000ms")
                        .flags())
                .isEqualTo(parse("--step 1m --deadline 60m --zone Etc/UTC --max-speed 120/step --forecast previous-day")
                        .flags());
    }

    /** The check with no scheduler must be the more lenient, since the scheduler makes it too. */
    @Test
    void whatFitsSomeSchedulerPassesTheCheckWithoutOne() {
        Random random = new Random(1);
        List<PolicyKind> policies = List.of(PolicyKind.values());
        int fitting = 0;
        for (int round = 0; round < 2_000; round++) {
            int step = 1 + random.nextInt(random.nextBoolean() ? 10 : 86_400);
            SchedulerSettings scheduler = SchedulerSettings.of(
                    new Flags(Map.of("step", step + "s", "deadline", 50L * step + "s", "capacity", "3")));
            Flags own = new Flags(Map.of(
                            "deadline",
                            (1L + random.nextInt(random.nextBoolean() ? 60 : 11_000)) * step + "s",
                            "startup",
                            random.nextInt(60 * step) + "s",
                            "policy",
                            policies.get(random.nextInt(policies.size())).id(),
                            "replicas",
                            "0..5"))
                    .without(Stream.of("deadline", "startup", "replicas")
                            .filter(name -> random.nextBoolean())
                            .toList());
            if (catchThrowable(() -> scheduler.with(own)) == null) {
                fitting++;
                assertThatCode(() -> SchedulerSettings.checkAlone(own))
                        .as("%s", own)
                        .doesNotThrowAnyException();
            }
        }
        assertThat(fitting).isBetween(1_000, 1_999);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --capacity 10 --machines 2 --max-speed 100 | machines  | 50   | 100
            --capacity 10 --machines 2 --max-speed 100 | machines  | 5    | 50
            --capacity 10 --machines 2                 | max-speed | 500  | 20
            --capacity 10 --machines 2 --max-speed 15  | replicas  | 0..9 | 90
            --capacity 10 --replicas 0..9              | machines  | 3    | 30
            --capacity 10 --replicas 0..9              | capacity  | 2    | 18
            """)
    void aKeysHardwareIsLaidOverTheSchedulers(String scheduler, String name, String value, double limit) {
        assertThat(parse(scheduler).with(own(name, value)).settings().maxSpeed())
                .isEqualTo(limit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --deadline 5m                          | --key is missing
            --key a --policy fastest               | fastest
            --key a --unset step                   | --unset step: give one of
            --key a --deadline 5m --unset deadline | does not also set
            --key a --idle-watts 5                 | together with a curve
            --key a --step 1s                      | Unknown option
            """)
    void aBadChangeIsRefusedBeforeTheClusterIsAsked(String words, String cause) {
        Las.Result result = Las.run("settings", List.of(words.split(" ", -1)), "--topic-prefix", "not a name");

        assertThat(result.exitCode()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains(cause);
    }
}
