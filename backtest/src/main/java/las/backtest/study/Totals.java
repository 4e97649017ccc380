package las.backtest.study;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import las.backtest.queue.Waits;
import las.core.Series;

/** Adds up the keys of a study, in any order. */
final class Totals {
    private final long firstStep;
    private final Series.Builder arrived;
    private final Map<String, Series.Builder> schedules = new LinkedHashMap<>();
    private final Map<String, Series.Builder> replicas = new LinkedHashMap<>();
    private final Map<String, Score> scores = new HashMap<>();
    private final Map<String, HardwareScore> onHardware = new HashMap<>();
    private final Map<String, Waits> waits = new HashMap<>();
    private double leastPeak;

    Totals(long firstStep) {
        this.firstStep = firstStep;
        arrived = Series.builder(firstStep);
    }

    void add(KeyResult result, Summary summary) {
        add(arrived, result.work());
        result.runs().forEach((policy, run) -> {
            add(schedules.computeIfAbsent(policy, unused -> Series.builder(firstStep)), run.schedule());
            run.onPool()
                    .ifPresent(pool -> add(
                            replicas.computeIfAbsent(policy, unused -> Series.builder(firstStep)), pool.replicas()));
        });
        summary.scores().forEach((policy, score) -> scores.merge(policy, score, Score::plus));
        summary.onHardware().forEach((policy, score) -> onHardware.merge(policy, score, HardwareScore::plus));
        leastPeak = Math.max(leastPeak, summary.leastPeak());
    }

    void add(String policy, Waits ofKey) {
        waits.computeIfAbsent(policy, unused -> new Waits()).addAll(ofKey);
    }

    private static void add(Series.Builder sum, Series series) {
        for (long step = series.firstStep(); step < series.endStep(); step++) {
            if (series.at(step) > 0 || step == series.endStep() - 1) {
                sum.add(step, series.at(step));
            }
        }
    }

    /** The work of all keys in each step. Call it once, after the last key. */
    Series arrived() {
        return arrived.build();
    }

    /** Call it once, with what {@link #arrived} gave. */
    Summary summary(Series all, double work) {
        Map<String, Series> joint = new LinkedHashMap<>();
        schedules.forEach((policy, sum) -> joint.put(policy, sum.build()));
        joint.forEach(
                (policy, schedule) -> scores.computeIfPresent(policy, (unused, sum) -> sum.withPeak(schedule.peak())));
        Map<String, Series> counts = new LinkedHashMap<>();
        replicas.forEach((policy, sum) -> counts.put(policy, sum.build()));
        onHardware.replaceAll((policy, sum) ->
                sum.joined(Objects.requireNonNull(waits.get(policy)).summary(), (long)
                        counts.getOrDefault(policy, Series.of(0)).peak()));
        return new Summary(firstStep, all.length(), work, all.peak(), leastPeak, scores, onHardware, joint, counts);
    }
}
