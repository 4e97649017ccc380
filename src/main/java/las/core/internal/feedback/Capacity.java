package las.core.internal.feedback;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The recent commands, and the capacity that they put to work. What a command adds starts after the start-up time, and
 * what it removes stops at once. So the capacity at a moment is the least command since one start-up time before it.
 * Levels are in work per step, and before the first command they are 0, or a pool's minimum.
 */
final class Capacity {
    /** A stretch of time with one level at work. */
    record Span(long fromMillis, long toMillis, double level) {}

    private final LoopTiming timing;

    /** The commands of the steps up to {@link #nextStep}. */
    private double[] commands = new double[0];

    private long nextStep;
    private double standing;

    Capacity(LoopTiming timing) {
        this.timing = timing;
    }

    /** Sets the level that is at work before the first command. */
    void startFrom(double level) {
        standing = level;
    }

    /** Adds the command of {@code step}, and forgets those that no moment from {@code keepFromMillis} on depends on. */
    void commanded(long step, double level, long keepFromMillis) {
        long needed = step - commandAt(keepFromMillis - timing.startupMillis());
        int kept = (int) Math.max(0, Math.min(commands.length, needed));
        commands = Arrays.copyOfRange(commands, commands.length - kept, commands.length + 1);
        commands[kept] = level;
        nextStep = step + 1;
    }

    /** The levels at work between two times, neither of them after the end of the latest command. */
    List<Span> between(long fromMillis, long toMillis) {
        List<Span> spans = new ArrayList<>();
        for (long from = fromMillis; from < toMillis; ) {
            long newest = commandAt(from);
            long oldest = commandAt(from - timing.startupMillis());
            long to = Math.min(
                    toMillis,
                    Math.min(timing.closeMillis(newest + 1), timing.closeMillis(oldest + 1) + timing.startupMillis()));
            double level = Double.POSITIVE_INFINITY;
            for (long step = oldest; step <= newest && level > 0; step++) {
                level = Math.min(level, command(step));
            }
            spans.add(new Span(from, to, level));
            from = to;
        }
        return spans;
    }

    /**
     * The most that can be at work during the start-up time after {@code step} closes, however much its command asks for.
     * The levels rise from span to span.
     */
    List<Span> starting(long step) {
        long now = timing.closeMillis(step);
        Deque<Span> spans = new ArrayDeque<>();
        double level = Double.POSITIVE_INFINITY;
        for (long earlier = step - 1; timing.closeMillis(earlier + 1) + timing.startupMillis() > now; earlier--) {
            long to = timing.closeMillis(earlier + 1) + timing.startupMillis();
            if (command(earlier) >= level) {
                to = spans.removeFirst().toMillis();
            }
            level = Math.min(level, command(earlier));
            spans.addFirst(new Span(Math.max(now, timing.closeMillis(earlier) + timing.startupMillis()), to, level));
        }
        return List.copyOf(spans);
    }

    private long commandAt(long millis) {
        return Math.floorDiv(millis - timing.graceMillis(), timing.stepMillis()) - 1;
    }

    double command(long step) {
        long index = step - nextStep + commands.length;
        return index >= 0 && index < commands.length ? commands[(int) index] : standing;
    }

    void save(StateWriter out) {
        out.putLong(nextStep).putDoubles(commands);
    }

    void restore(StateReader in) {
        nextStep = in.getLong();
        commands = in.getDoubles();
    }
}
