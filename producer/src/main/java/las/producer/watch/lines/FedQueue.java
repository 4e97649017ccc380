package las.producer.watch.lines;

import java.time.Duration;
import java.util.List;
import las.producer.watch.Measurement;
import las.producer.watch.Pace;
import las.producer.watch.Reporter;
import org.jspecify.annotations.Nullable;

/** Turns one key's lines into measurements, and passes over the lines that are older than one already taken. */
final class FedQueue {
    /** The lease until the feeder's pace is known. It suits one that writes as seldom as once a minute. */
    private static final Duration FIRST_LEASE = Duration.ofSeconds(90);

    private static final int GAPS_TO_KNOW_PACE = 2;

    /** A depth that rises while nothing arrives marks an old line, unless this many lines in a row say so. */
    private static final int CONFIRMING_LINES = 3;

    /** Lines that come this soon after an end may be late ones, so they do not start the heartbeats again. */
    private static final int AFTER_END_MILLIS = 5000;

    /** Each measurement needs a millisecond of its own. Lines that would run further ahead of the clock are merged. */
    private static final int MAX_AHEAD_MILLIS = 50;

    private final String key;
    private final @Nullable Duration silence;
    private final Reporter reporter;
    private final RunningTotal total = new RunningTotal();
    private final Pace pace = new Pace();
    private long lineTimeMillis = Long.MIN_VALUE;
    private double lineTotal;
    private double lineDepth;
    private int risesInARow;
    private long heardAtMillis;
    private @Nullable Long endedAtMillis;

    private double depth = Double.POSITIVE_INFINITY;
    private double unsentWork;
    private @Nullable Long unsentAtMillis;
    private long sentAtMillis = Long.MIN_VALUE;

    /** {@code silence} is the lease; null to fit it to the pace of the lines. */
    FedQueue(String key, @Nullable Duration silence, Reporter reporter) {
        this.key = key;
        this.silence = silence;
        this.reporter = reporter;
    }

    void add(QueueLine line, long nowMillis) {
        heardAtMillis = nowMillis;
        if (line.depth() != null && isNewest(line, line.depth(), nowMillis)) {
            depth = line.depth();
            unsentAtMillis = line.timeMillis() == null ? nowMillis : Math.min(nowMillis, line.timeMillis());
            pace.add(nowMillis);
            if (sentAtMillis < nowMillis + MAX_AHEAD_MILLIS) {
                send(nowMillis);
            }
        }
        if (line.end()) {
            finish(nowMillis);
            reporter.end(key);
            endedAtMillis = nowMillis;
        }
    }

    /** Sends the measurement that was held back, if there is one. */
    void send(long nowMillis) {
        if (unsentAtMillis != null) {
            Duration lease =
                    silence != null ? silence : pace.gapsSeen() < GAPS_TO_KNOW_PACE ? FIRST_LEASE : pace.patience();
            boolean live = nowMillis - unsentAtMillis <= lease.toMillis()
                    && (endedAtMillis == null || nowMillis - endedAtMillis > AFTER_END_MILLIS);
            sentAtMillis = Math.max(unsentAtMillis, sentAtMillis + 1);
            reporter.add(new Measurement(key, sentAtMillis, unsentWork, depth, List.of()), live ? lease : null);
            endedAtMillis = live ? null : endedAtMillis;
            unsentWork = 0;
            unsentAtMillis = null;
        }
    }

    /** Sends all that is held back, since no more lines may come. */
    void finish(long nowMillis) {
        RunningTotal.Step last = total.finish();
        unsentWork += last.increase();
        if (last.newest()) {
            depth = lineDepth;
            unsentAtMillis = lineTimeMillis == Long.MIN_VALUE ? nowMillis : Math.min(nowMillis, lineTimeMillis);
        }
        send(nowMillis);
        if (unsentWork > 0) {
            reporter.addUnmeasured(key, unsentWork, sentAtMillis + 1);
            unsentWork = 0;
        }
    }

    /** Whether this key may make room for another. */
    boolean isOver(long nowMillis) {
        return endedAtMillis != null
                || nowMillis - heardAtMillis > Duration.ofDays(1).toMillis();
    }

    /** Also takes in the work that the line brings. */
    private boolean isNewest(QueueLine line, double itsDepth, long nowMillis) {
        Long time = line.timeMillis();
        Double arrived = line.arrived();
        if (time != null) {
            // Times in whole seconds can tie, and then the total tells the order.
            if (time < lineTimeMillis || (time == lineTimeMillis && (arrived == null || arrived <= lineTotal))) {
                return false;
            }
            lineTimeMillis = time;
        }
        if (arrived == null) {
            return true;
        }
        boolean sameTotal = arrived == lineTotal;
        lineTotal = arrived;
        lineDepth = itsDepth;
        RunningTotal.Step step = total.add(arrived, time != null, nowMillis);
        unsentWork += step.increase();
        boolean unexplained = time == null && step.newest() && step.increase() == 0 && itsDepth > depth;
        risesInARow = !unexplained ? 0 : sameTotal ? risesInARow + 1 : 1;
        return step.newest() && (!unexplained || risesInARow >= CONFIRMING_LINES);
    }
}
