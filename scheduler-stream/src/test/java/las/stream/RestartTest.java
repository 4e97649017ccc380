package las.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.avro.WaitingWork;
import las.core.PolicyKind;
import las.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A restore builds on a checkpoint and a journal. Wherever it falls between two checkpoints, it must lose nothing. */
class RestartTest {
    private static final int STEPS = 90;
    private static final long SECONDS = 10;

    /** Bursts, lulls, fractions, late work and, as asked, own deadlines, reports and predictions. */
    private record Traffic(boolean ownDeadlines, boolean reports, long seed) {
        List<SpeedCommand> run(Pipeline pipeline, IntConsumer atEachHalfStep) {
            SplittableRandom random = new SplittableRandom(seed);
            for (int half = 0; half < 2 * STEPS; half++) {
                pipeline.now = Pipeline.START.plusSeconds(half * SECONDS / 2);
                pipeline.tick();
                boolean lull = half / 25 % 3 == 2 || half > 2 * STEPS - 25;
                for (int left = lull ? 0 : random.nextInt(5); left > 0; left--) {
                    double work = random.nextBoolean() ? random.nextInt(40) : random.nextDouble(100);
                    Long deadline = ownDeadlines && random.nextInt(4) == 0 ? random.nextLong(10_000, 80_000) : null;
                    Instant time = pipeline.now.minusMillis(random.nextInt(9_000));
                    pipeline.send("a", new JobArrival(time, work, deadline, null), pipeline.now);
                }
                if (reports && half > 15 && random.nextInt(3) > 0) {
                    List<WaitingWork> ages = List.of(new WaitingWork(pipeline.now.minusSeconds(15), 1.5));
                    double depth = lull ? 0 : random.nextDouble(2, 300);
                    pipeline.send("a", new QueueReport(pipeline.now, depth, lull ? List.of() : ages), pipeline.now);
                }
                if (half % 70 == 10) {
                    List<Double> forecast = random.doubles(12, 0, 200).boxed().toList();
                    pipeline.send("a", new PredictionUpdate(pipeline.now, pipeline.now, 10_000L, forecast, null));
                }
                atEachHalfStep.accept(half);
            }
            assertThat(pipeline.deadLetters()).isEmpty();
            return pipeline.commands();
        }
    }

    private static Pipeline start(Settings settings, Duration startup) {
        Pipeline pipeline = new Pipeline(settings, Pipeline.TIMING.grace(), startup);
        pipeline.idleTimeout = Duration.ofDays(1);
        pipeline.restart(settings);
        return pipeline;
    }

    @ParameterizedTest
    @CsvSource({
        "adaptive, false, false, 0, Infinity",
        "adaptive, true, false, 0, 12",
        "adaptive, true, true, 0, Infinity",
        "adaptive, false, false, 12, Infinity",
        "avr, true, false, 0, 12",
        "las, false, false, 0, 12",
        "split, false, true, 7, Infinity",
        "bkp, false, false, 0, Infinity"
    })
    void restartsChangeNoCommand(String policy, boolean ownDeadlines, boolean reports, int startup, double limit) {
        Settings settings =
                Pipeline.settings(PolicyKind.fromId(policy)).maxSpeed(limit).build();
        Traffic traffic = new Traffic(ownDeadlines, reports, policy.hashCode() + startup);
        try (Pipeline undisturbed = start(settings, Duration.ofSeconds(startup));
                Pipeline restarted = start(settings, Duration.ofSeconds(startup))) {
            List<SpeedCommand> expected = traffic.run(undisturbed, half -> {});
            Set<Integer> restarts = Set.of(7, 8, 61, 72, 81, 133, 170);

            assertThat(expected).hasSizeGreaterThan(STEPS - 5);
            assertThat(traffic.run(restarted, half -> {
                        if (restarts.contains(half)) {
                            restarted.restart(settings);
                        }
                    }))
                    .isEqualTo(expected);
        }
    }

    /** A restart just before the change leaves the journal empty, so that run shows what the other must come to. */
    @ParameterizedTest
    @CsvSource({"adaptive, oa, 0", "avr, adaptive, 0", "adaptive, avr, 0", "adaptive, avr, 12", "oa, oa, 12"})
    void aJournalIsTakenUpUnderTheSettingsThatWroteIt(String before, String after, int startup) {
        Settings first =
                Pipeline.settings(PolicyKind.fromId(before)).maxSpeed(14).build();
        Settings second = Pipeline.settings(PolicyKind.fromId(after))
                .deadline(Duration.ofSeconds(60))
                .build();
        List<List<SpeedCommand>> runs = new ArrayList<>();
        for (boolean emptyJournal : List.of(true, false)) {
            try (Pipeline pipeline = start(first, Duration.ofSeconds(startup))) {
                runs.add(new Traffic(true, false, 5).run(pipeline, half -> {
                    if (emptyJournal && half == 44) {
                        pipeline.restart(first);
                    } else if (half == 45) {
                        pipeline.startup = Duration.ofSeconds(startup / 4);
                        pipeline.restart(second);
                    }
                }));
            }
        }

        assertThat(runs.get(1)).hasSizeGreaterThan(STEPS - 5).isEqualTo(runs.get(0));
    }

    @Test
    void aKeyWritesLittleToTheChangelogAndLessWhenItIsSilent() {
        Settings settings = Pipeline.settings(PolicyKind.ADAPTIVE)
                .deadline(Duration.ofSeconds(200))
                .build();
        try (Pipeline pipeline = start(settings, Duration.ZERO)) {
            bytesPerStep(pipeline, 40, true);
            assertThat(bytesPerStep(pipeline, 128, true)).isBetween(100L, 300L);
            bytesPerStep(pipeline, 25, false);
            assertThat(bytesPerStep(pipeline, 10, false))
                    .as("just after it has drained")
                    .isBetween(30L, 60L);
            assertThat(bytesPerStep(pipeline, 512, false)).isBetween(30L, 60L);
        }
    }

    private static long bytesPerStep(Pipeline pipeline, int steps, boolean busy) {
        SplittableRandom random = new SplittableRandom(steps);
        for (int step = 0; step < steps; step++) {
            if (busy) {
                pipeline.live("host-12345", random.nextInt(500));
            }
            pipeline.now = pipeline.now.plus(Pipeline.STEP);
            pipeline.tick();
        }
        return pipeline.changelogBytesOfKeys() / steps;
    }
}
