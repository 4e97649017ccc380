package las.backtest.study;

import java.util.SortedMap;
import java.util.TreeMap;
import las.core.Settings;
import las.traces.Trace;

/**
 * The deadline that policies expect of work to come, in a table where every job has its own. {@code --deadline} applies to
 * none of those jobs, so it must not move the result.
 */
public final class UsualDeadline {
    private UsualDeadline() {}

    /** Gives {@code settings} the mean deadline of the work in such a table, and leaves them alone for any other trace. */
    public static Settings apply(Settings settings, Trace trace) {
        if (!trace.hasOwnDeadlines()) {
            return settings;
        }
        SortedMap<Integer, Double> workByDeadline = new TreeMap<>();
        for (String key : trace.keys()) {
            trace.byDeadline(key)
                    .values()
                    .forEach(step -> step.forEach((steps, work) -> workByDeadline.merge(steps, work, Double::sum)));
        }
        if (workByDeadline.getOrDefault(0, 0.0) > 0) {
            return settings;
        }
        double work =
                workByDeadline.values().stream().mapToDouble(amount -> amount).sum();
        double weighted = workByDeadline.entrySet().stream()
                .mapToDouble(entry -> entry.getKey() * entry.getValue())
                .sum();
        long steps = work == 0 ? workByDeadline.lastKey() : Math.round(weighted / work);
        return settings.toBuilder()
                .deadline(settings.step().multipliedBy(steps))
                .build();
    }
}
