package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.stream.roster.ClusterSettings;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code las settings} gives keys of one scheduler settings of their own. */
@Timeout(180)
class KeySettingsIT {
    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();

    @TempDir
    Path directory;

    private List<String> schedule(String name, Object... settings) {
        return Las.words(
                "schedule",
                "--step",
                "1s",
                "--http-port",
                0,
                "--state-dir",
                directory.resolve(name),
                Las.words(settings),
                test.options());
    }

    /** The environment holds options that are meant for the scheduler. */
    private Las.Result settings(Object... words) {
        return Las.runWith(
                Map.of("LAS_KEY", "other", "LAS_POLICY", "bkp", "LAS_CLEAR", "true"),
                "settings",
                Las.words(words),
                test.options());
    }

    /** The command for the step that takes in {@code work}. */
    private SpeedCommand commandFor(String key, double work) {
        byte[] arrival = cluster.arrivals().encode(new JobArrival(Instant.now(), work, null, null));
        test.send(List.of(new ProducerRecord<>(cluster.topics().arrivals(), key, arrival)));
        return await().until(
                        () -> test.values(cluster.commands()).stream()
                                .filter(command -> command.getKey().equals(key) && command.getArrivedWork() == work)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Test
    void theyAreSetChangedListedAndClearedAndSurviveLostState() {
        cluster.ensureTopics(OptionalInt.of(2));
        assertThat(settings("--key", "a", "--deadline", "2s").err()).contains("Not checked against the scheduler's");
        assertThat(settings("--key", "early", "--startup", "1h").exitCode()).isZero();

        try (Background first = new Background(schedule("first", "--deadline", "10s", "--policy", "avr"))) {
            first.awaitUrl();
            assertThat(commandFor("a", 20).getWork()).isEqualTo(10);
            assertThat(commandFor("early", 20).getWork()).isEqualTo(2);
            assertThat(test.records(cluster.topics().deadLetters()))
                    .singleElement()
                    .satisfies(letter -> assertThat(
                                    letter.headers().lastHeader("las.reason").value())
                            .isEqualTo("bad-settings".getBytes(UTF_8)));

            Las.Result misfit = settings("--key", "a", "--startup", "2s");
            assertThat(misfit.exitCode()).isEqualTo(2);
            assertThat(misfit.err()).contains("\"a\" is left as it was", "leaves too little of --deadline 2s");
            assertThat(settings("--key", "a", "--policy", "asap", "--max-speed", "600/m")
                            .out())
                    .isEqualToIgnoringNewLines("Key \"a\": --deadline 2s --max-speed 10 --policy asap");
            assertThat(settings().out())
                    .contains("The scheduler: ", "--step 1s", "Key \"a\": --deadline 2s")
                    .contains("Key \"early\": as before. Its latest record is refused: --startup 1h");
        }

        Object[] shifted = {"--deadline", "10s", "--shift-tolerance", "0.1"};
        Las.Result refused = Las.run(schedule("second", shifted));
        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("1 key(s) do not fit these options: \"a\"", "las settings --key KEY");
        assertThat(ClusterSettings.read(cluster).inForce().flatMap(flags -> flags.get("shift-tolerance")))
                .contains("0");

        try (Background second = new Background(schedule("second", "--deadline", "20s", "--policy", "avr"))) {
            second.awaitUrl();
            assertThat(commandFor("a", 15))
                    .extracting(SpeedCommand::getPolicy, SpeedCommand::getSpeed)
                    .containsExactly("asap", 10.0);

            assertThat(settings("--key", "a", "--unset", "policy,max-speed", "--json")
                            .json()
                            .at("/keys/a/settings"))
                    .hasToString("{\"deadline\":\"2s\"}");
            assertThat(settings("--key", "a", "--clear").out()).contains("no settings of its own");
            assertThat(commandFor("a", 16))
                    .extracting(SpeedCommand::getPolicy, SpeedCommand::getOwnSettings)
                    .containsExactly("avr", null);
        }
    }
}
