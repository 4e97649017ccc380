package las.core;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Inputs for tests. A property test draws one seed and makes its whole case from that. */
final class Cases {
    static final String KEY = "key";

    private Cases() {}

    /** Steps of an hour make a season 24 steps long, so that short cases reach the built-in forecaster. */
    static Settings.Builder settings(PolicyKind policy, int deadline) {
        return Settings.builder().policy(policy).step(Duration.ofHours(1)).deadline(Duration.ofHours(deadline));
    }

    static List<Prediction> known(Series forecast) {
        return Prediction.inPieces(Instant.MIN, forecast);
    }

    /** Steady, sparse, spiky, or of wildly different sizes. */
    static Series work(SplittableRandom random, int steps) {
        int kind = random.nextInt(4);
        double[] work = new double[steps];
        Arrays.setAll(work, i -> switch (kind) {
            case 0 -> random.nextInt(20, 80);
            case 1 -> random.nextInt(5) == 0 ? random.nextDouble(10) : 0;
            case 2 -> random.nextInt(12) == 0 ? 5000 : random.nextInt(3);
            default -> random.nextBoolean() ? Math.pow(10, random.nextDouble(-3, 6)) : 0;
        });
        return Series.of(0, work);
    }

    /** Overlapping updates of any quality, some issued too late to be of use. */
    static List<Prediction> updates(SplittableRandom random, Settings settings, int steps) {
        List<Prediction> updates = new ArrayList<>();
        for (int left = random.nextInt(6); left > 0; left--) {
            Series work = Series.of(
                    random.nextInt(-5, steps),
                    work(random, random.nextInt(1, 60)).toArray());
            updates.add(new Prediction(settings.startOf(random.nextInt(-5, steps)), work));
        }
        return updates;
    }

    static List<Job> jobs(SplittableRandom random, int count) {
        List<Job> jobs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            jobs.add(new Job(
                    random.nextInt(30),
                    random.nextInt(1, 15),
                    random.nextBoolean() ? random.nextInt(1, 4) : random.nextDouble(100)));
        }
        return jobs;
    }

    static List<Job> jobs(Series work, int deadline) {
        return LongStream.range(work.firstStep(), work.endStep())
                .mapToObj(step -> new Job(step, deadline, work.at(step)))
                .toList();
    }

    static double energy(Settings settings, Series work, List<Prediction> predictions) {
        return Backtest.run(settings, KEY, work, predictions).schedule().energy(settings.alpha());
    }

    static double optimalEnergy(Settings settings, Series work) {
        return Optimum.of(work, settings.deadlineSteps()).energy(settings.alpha());
    }

    static double ratio(Settings settings, Series work, List<Prediction> predictions) {
        return energy(settings, work, predictions) / optimalEnergy(settings, work);
    }
}
