package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import las.avro.JobArrival;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.schemas.Topics;
import las.stream.settings.Flags;
import las.stream.settings.SettingsJson;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A key's own settings. Steps last 10 s and close 2 s after their end; the scheduler's deadline is three of them. */
class KeySettingsTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();
    private static final List<String> KINDS = List.of(
            "",
            "deadline=10s",
            "deadline=60s",
            "policy=adaptive",
            "policy=adaptive max-regret=0 deadline=50s",
            "policy=las",
            "policy=bkp deadline=40s",
            "policy=oa max-speed=1000",
            "startup=5s",
            "capacity=2 replicas=0..500",
            "capacity=100 machines=9 power=0:10,1:20,2:90 policy=adaptive");

    /** {@code flags} are words of the form {@code deadline=20s}. */
    static void set(Pipeline pipeline, String key, String flags) {
        set(pipeline, key, flags, pipeline.now);
    }

    private static void set(Pipeline pipeline, String key, String flags, Instant sent) {
        Map<String, String> values = new HashMap<>();
        for (String flag : flags.isEmpty() ? new String[0] : flags.split(" ", -1)) {
            values.put(flag.substring(0, flag.indexOf('=')), flag.substring(flag.indexOf('=') + 1));
        }
        byte[] value = SettingsJson.bytes(SettingsJson.of(new Flags(values)));
        pipeline.send(Topics.DEFAULT.keySettings(), key.getBytes(UTF_8), value, sent);
    }

    private static List<String> deadLetters(Pipeline pipeline) {
        return pipeline.deadLetters().stream()
                .map(letter -> new String(
                                letter.headers().lastHeader("las.reason").value(), UTF_8) + " "
                        + new String(letter.headers().lastHeader("las.message").value(), UTF_8))
                .toList();
    }

    @Test
    void theyCanComeBeforeTheTrafficAndHoldForThatKeyAlone() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            set(pipeline, "own", "policy=asap max-speed=2");
            pipeline.runTo(20);
            assertThat(pipeline.commands()).isEmpty();

            pipeline.live("own", 30);
            pipeline.live("plain", 30);
            pipeline.runTo(52);

            assertThat(pipeline.work("own")).containsExactly(20.0, 10.0, 0.0);
            assertThat(pipeline.work("plain")).containsExactly(10.0, 10.0, 10.0);
            assertThat(pipeline.commands()).allSatisfy(command -> {
                boolean own = command.getKey().equals("own");
                assertThat(command.getPolicy()).isEqualTo(own ? "asap" : "avr");
                assertThat(command.getOwnSettings()).isEqualTo(own ? Map.of("policy", "asap", "max-speed", "2") : null);
            });
        }
    }

    @Test
    void aChangeCountsFromTheOpenStepAndTheBacklogKeepsItsDeadlines() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.live("a", 30);
            pipeline.runTo(13);
            pipeline.live("a", 50);
            set(pipeline, "a", "deadline=50s");
            pipeline.runTo(33);
            set(pipeline, "a", "");
            pipeline.live("a", 6);
            pipeline.runTo(72);

            assertThat(pipeline.work("a")).containsExactly(10.0, 20.0, 20.0, 12.0, 12.0, 12.0, 0.0);
        }
    }

    @Test
    void theyOutlastRetirementAndANewStepAndLeaveNothingOnceCleared() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.live("gone", 1);
            pipeline.runTo(300);
            int pagesOfNoKey = pipeline.stored().size();
            set(pipeline, "a", "deadline=40s");
            pipeline.live("a", 4);
            pipeline.runTo(600);
            int beforeRetirement = pipeline.work("a").size();
            assertThat(pipeline.stored()).hasSize(pagesOfNoKey + 1);

            pipeline.restart(AVR.toBuilder()
                    .step(Duration.ofSeconds(20))
                    .deadline(Duration.ofSeconds(20))
                    .build());
            pipeline.live("a", 8);
            pipeline.runTo(662);
            assertThat(pipeline.work("a").stream().skip(beforeRetirement)).containsExactly(4.0, 4.0, 0.0);

            set(pipeline, "never-ran", "policy=oa");
            pipeline.runTo(700);
            set(pipeline, "never-ran", "");
            pipeline.send(Topics.DEFAULT.keySettings(), "a".getBytes(UTF_8), null, pipeline.now);
            pipeline.runTo(1000);
            assertThat(pipeline.stored()).hasSize(pagesOfNoKey);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"format":1,"settings":{"deadline":"15s"}}                            | not a positive multiple of --step 10s
            {"format":1,"settings":{"startup":"30s"}}                             | leaves too little of --deadline 30s
            {"format":1,"settings":{"step":"1s"}}                                 | cannot be set for a key
            {"format":1,"settings":{"policy":"fastest"}}                          | fastest
            {"format":1,"settings":{"max-speed":"NaN"}}                           | --max-speed: "NaN" is not a number
            {"format":1,"settings":{"max-speed":0}}                               | Give a speed above 0
            {"format":1,"settings":{"machines":2}}                                | --capacity is missing
            {"format":1,"settings":{"capacity":1,"machines":2,"replicas":"0..2"}} | Give one of them
            {"format":1,"settings":{"capacity":1,"replicas":"0..2147483647"}}     | is not a range
            {"format":1,"settings":{"capacity":1,"power":"1:5"}}                  | is not a curve
            {"format":1,"settings":{"deadline":["5m"]}}                           | neither text nor a number
            {"format":1,"settings":{"policy":"oa","policy":"las"}}                | distinct names
            {"format":1}                                                          | it has no "settings"
            {"format":2,"settings":{}}                                            | has format 2
            {"deadline":"5m"}                                                     | has no "format"
            deadline=5m                                                           | not one JSON object
            """)
    void aBadRecordIsADeadLetterAndLeavesTheKeyAsItWas(String value, String cause) {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            set(pipeline, "a", "deadline=20s");
            pipeline.send(Topics.DEFAULT.keySettings(), "a".getBytes(UTF_8), value.getBytes(UTF_8), pipeline.now);
            assertThat(deadLetters(pipeline))
                    .singleElement()
                    .asString()
                    .startsWith("bad-settings")
                    .contains(cause);

            pipeline.restart(AVR);
            pipeline.live("a", 8);
            pipeline.runTo(32);

            assertThat(pipeline.work("a")).containsExactly(4.0, 4.0, 0.0);
        }
    }

    @Test
    void aKeyHasTheLatestOfItsSettingsThatFitTheSchedulers() {
        Settings shifted = AVR.toBuilder()
                .deadline(Duration.ofSeconds(100))
                .shiftTolerance(0.1)
                .build();
        try (Pipeline pipeline = new Pipeline(AVR)) {
            set(pipeline, "misfit", "deadline=20s");
            set(pipeline, "revived", "startup=40s");
            assertThat(deadLetters(pipeline)).hasSize(1);

            pipeline.restart(shifted);
            pipeline.live("misfit", 1);
            pipeline.live("revived", 1);
            pipeline.runTo(12);

            assertThat(pipeline.commands())
                    .filteredOn(command -> command.getOwnSettings() != null)
                    .extracting(SpeedCommand::getKey)
                    .containsExactly("revived");
            assertThat(pipeline.commands()).hasSize(2);
        }
    }

    @Test
    void anArrivalsDeadlineIsCheckedAgainstItsKeysPolicyWhichWaitsForThoseAccepted() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.send("a", new JobArrival(pipeline.now, 5.0, 10_000L, null), pipeline.now);
            set(pipeline, "a", "policy=las");
            pipeline.restart(AVR);
            pipeline.runTo(13);
            assertThat(deadLetters(pipeline)).isEmpty();

            pipeline.send("a", new JobArrival(pipeline.now, 5.0, 10_000L, null), pipeline.now);
            pipeline.send("b", new JobArrival(pipeline.now, 5.0, 10_000L, null), pipeline.now);
            assertThat(deadLetters(pipeline)).singleElement().asString().startsWith("bad-deadline las cannot honour");
            pipeline.runTo(22);

            assertThat(pipeline.work("a")).containsExactly(5.0, 0.0);
            assertThat(pipeline.commands())
                    .filteredOn(command -> command.getKey().equals("a"))
                    .extracting(SpeedCommand::getPolicy)
                    .containsExactly("avr", "las");
        }
    }

    @Test
    void aReplayTakesTheLatestAndRunsUntilItsWorkIsDone() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            Instant past = Pipeline.START.minus(Duration.ofDays(1));
            pipeline.send("a", new JobArrival(past, 50.0, null, new ReplayMark(7L, 10_000L, 0L, false)), pipeline.now);
            pipeline.send(
                    "a", new JobArrival(past, 50.0, 10_000L, new ReplayMark(7L, 10_000L, 0L, false)), pipeline.now);
            set(pipeline, "a", "deadline=100s policy=las");
            pipeline.restart(AVR);
            pipeline.send("a", new JobArrival(past, 0.0, null, new ReplayMark(7L, 10_000L, 0L, true)), pipeline.now);

            assertThat(pipeline.commands())
                    .hasSize(10)
                    .allMatch(command -> command.getPolicy().equals("las"));
            assertThat(pipeline.work("a").stream()
                            .mapToDouble(Double::doubleValue)
                            .sum())
                    .isCloseTo(100, within(1e-9));
        }
    }

    @Test
    void eachKeysEnergyIsCountedOnItsOwnHardware() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            set(pipeline, "a", "capacity=2 machines=1 power=0:360,1:720,2:3600");
            pipeline.live("a", 30);
            pipeline.live("b", 30);
            pipeline.runTo(13);
            set(pipeline, "a", "capacity=1 replicas=1..1 power=0:0,1:36");
            pipeline.runTo(22);

            assertThat(pipeline.metrics.scrape().lines().filter(line -> line.startsWith("las_kwh_total")))
                    .singleElement()
                    .satisfies(line -> {
                        assertThat(line).contains("key=\"a\"");
                        assertThat(Double.parseDouble(line.replaceFirst(".* ", "")))
                                .isCloseTo(10 * (720 + 36) / 3.6e6, within(1e-12));
                    });
        }
    }

    @Test
    void aKeyKeepsWhatItHasLearnt() {
        List<Double> undisturbed = workAfter("", "");

        assertThat(workAfter("policy=adaptive deadline=30s", "")).isEqualTo(undisturbed);
        assertThat(workAfter("policy=oa", ""))
                .as("after another policy, which learns nothing")
                .isNotEqualTo(undisturbed);
    }

    /** The last 40 of 200 steps of adaptive on a regular load, whose settings change in steps 150 and 151. */
    private static List<Double> workAfter(String first, String second) {
        try (Pipeline pipeline =
                new Pipeline(Pipeline.settings(PolicyKind.ADAPTIVE).build())) {
            for (int step = 0; step < 200; step++) {
                pipeline.runTo(10 * step + 5);
                pipeline.live("a", step % 4 == 0 ? 90 : 3);
                if (step == 150 || step == 151) {
                    set(pipeline, "a", step == 150 ? first : second);
                }
            }
            return pipeline.work("a").subList(159, 199);
        }
    }

    /** The same input, taken as it comes, across restarts, and all at once after an outage. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void theCommandsDoNotDependOnRestartsOrOnWhenAChangeIsRead(int seed) {
        Random random = new Random(seed);
        int seconds = 400;
        List<Consumer<Pipeline>> arrivals = new ArrayList<>();
        List<Consumer<Pipeline>> changes = new ArrayList<>();
        double arrived = 0;
        for (int second = 0; second < seconds; second++) {
            Instant sent = Pipeline.START.plusSeconds(second);
            double work = second < 300 && random.nextInt(4) == 0 ? random.nextInt(50) : 0;
            String flags = random.nextInt(20) == 0 ? KINDS.get(random.nextInt(KINDS.size())) : null;
            arrived += work;
            arrivals.add(pipeline -> pipeline.send("a", new JobArrival(sent, work, null, null), sent));
            changes.add(flags == null ? pipeline -> {} : pipeline -> set(pipeline, "a", flags, sent));
        }
        List<List<SpeedCommand>> runs = new ArrayList<>();
        for (String run : List.of("plain", "restarts", "changes first")) {
            try (Pipeline pipeline = new Pipeline(AVR)) {
                if (run.equals("changes first")) {
                    pipeline.caughtUp = false;
                    pipeline.runTo(seconds);
                    changes.forEach(change -> change.accept(pipeline));
                    arrivals.forEach(arrival -> arrival.accept(pipeline));
                    pipeline.caughtUp = true;
                } else {
                    for (int second = 0; second < seconds; second++) {
                        pipeline.runTo(second);
                        changes.get(second).accept(pipeline);
                        arrivals.get(second).accept(pipeline);
                        if (run.equals("restarts") && random.nextInt(15) == 0) {
                            pipeline.restart(AVR);
                        }
                    }
                }
                pipeline.runTo(seconds + 5);
                assertThat(deadLetters(pipeline)).isEmpty();
                runs.add(pipeline.commands());
            }
        }
        assertThat(runs.get(1)).isEqualTo(runs.get(0));
        assertThat(runs.get(2)).isEqualTo(runs.get(0));
        assertThat(runs.get(0))
                .allSatisfy(command -> assertThat(command.getMissedWork()).isZero());
        assertThat(runs.get(0).stream().mapToDouble(SpeedCommand::getWork).sum())
                .isGreaterThan(arrived - 1e-6);
    }
}
