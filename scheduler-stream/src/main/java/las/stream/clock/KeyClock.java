package las.stream.clock;

import java.nio.ByteBuffer;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;

/**
 * Where one key, or one replay of it, stands in time.
 *
 * <p>A step is <em>closed</em> once no more work may join it, and <em>scheduled</em> once its command is out. Closing
 * follows from the input alone. Scheduling may trail behind, so that one record never causes unbounded work, and that
 * changes no command.
 */
public final class KeyClock {
    /** Stands for a step that there has not been yet. */
    public static final long NONE = Long.MIN_VALUE;

    /** A step lasts whole seconds. */
    private static final long MILLIS_PER_SECOND = 1_000;

    // The stored flags.
    private static final int ENDED = 1;
    private static final int HAS_BACKLOG = 2;
    private static final int COUNTS_PREDICTIONS = 4;

    private final long stepMillis;

    /** The first step that is not closed. */
    private long openStep = NONE;

    /** The first step that is not scheduled; {@link #NONE} until one is. */
    private long nextStep = NONE;

    /** The latest scheduled step that had input: an arrival of any work, or a queue report. */
    private long lastInputStep = NONE;

    /** The step after the last deadline so far. A replay ends there. */
    private long endStep = NONE;

    /** The wall-clock time from which a key that gets no commands, or a replay, counts as idle. */
    private long touchedMillis;

    // A replay announces how many predictions it has sent, and no step is scheduled until as many are read.
    private long predictionsRead;
    private long predictionsAnnounced;

    /** Whether a replay has had its last arrival, or was abandoned. */
    private boolean ended;

    private boolean hasBacklog;

    public KeyClock(long stepMillis, long nowMillis) {
        this.stepMillis = stepMillis;
        touchedMillis = nowMillis;
    }

    /** Work came that is due before {@code dueBefore}. With {@code last} it ends a replay, which closes all steps. */
    public void workArrived(long dueBefore, boolean last) {
        endStep = Math.max(endStep, dueBefore);
        ended |= last;
        if (ended) {
            openStep = endStep;
        }
    }

    public void closeBefore(long step) {
        openStep = Math.max(openStep, step);
    }

    public void predictionsAnnounced(long count) {
        predictionsAnnounced = Math.max(predictionsAnnounced, count);
    }

    /** Counts one of the predictions that a replay announces, whether or not it can be used. */
    public void predictionRead() {
        predictionsRead++;
    }

    public void touched(long nowMillis) {
        touchedMillis = nowMillis;
    }

    public void scheduled(long step, boolean hadInput, boolean leftBacklog) {
        nextStep = step + 1;
        hasBacklog = leftBacklog;
        if (hadInput) {
            lastInputStep = step;
        }
    }

    /** The key gets no more commands until new work comes. */
    public void retired() {
        nextStep = NONE;
    }

    /** A replay's source is gone, so it drains without the predictions that it still waits for. */
    public void abandoned() {
        workArrived(endStep, true);
        predictionsAnnounced = 0;
    }

    public long stepMillis() {
        return stepMillis;
    }

    public long openStep() {
        return openStep;
    }

    public long nextStep() {
        return nextStep;
    }

    public boolean hasBacklog() {
        return hasBacklog;
    }

    public boolean hasEnded() {
        return ended;
    }

    public boolean maySchedule(long step) {
        return predictionsRead >= predictionsAnnounced && step < openStep;
    }

    public boolean isPastLastDeadline(long step) {
        return step >= endStep;
    }

    /** How many steps without input lead up to {@code step}. */
    public long quietSteps(long step) {
        return step - lastInputStep;
    }

    public long untouchedMillis(long nowMillis) {
        return nowMillis - touchedMillis;
    }

    public long touchedMillis() {
        return touchedMillis;
    }

    /** A step near which the other stored steps and times lie. */
    public long baseStep() {
        return nextStep != NONE ? nextStep : openStep != NONE ? openStep : 0;
    }

    public void write(Packer out) {
        boolean counts = predictionsRead != 0 || predictionsAnnounced != 0;
        out.number((ended ? ENDED : 0) | (hasBacklog ? HAS_BACKLOG : 0) | (counts ? COUNTS_PREDICTIONS : 0));
        out.number(stepMillis / MILLIS_PER_SECOND).near(0, nextStep).near(nextStep == NONE ? 0 : nextStep, openStep);
        long base = baseStep();
        out.near(base, lastInputStep).near(base, endStep).near(base * stepMillis, touchedMillis);
        if (counts) {
            out.number(predictionsRead).number(predictionsAnnounced);
        }
    }

    public static KeyClock read(Unpacker in) {
        long flags = in.number();
        KeyClock clock = new KeyClock(in.number() * MILLIS_PER_SECOND, 0);
        clock.ended = (flags & ENDED) != 0;
        clock.hasBacklog = (flags & HAS_BACKLOG) != 0;
        clock.nextStep = in.near(0);
        clock.openStep = in.near(clock.baseStep());
        long base = clock.baseStep();
        clock.lastInputStep = in.near(base);
        clock.endStep = in.near(base);
        clock.touchedMillis = in.near(base * clock.stepMillis);
        if ((flags & COUNTS_PREDICTIONS) != 0) {
            clock.predictionsRead = in.number();
            clock.predictionsAnnounced = in.number();
        }
        return clock;
    }

    public static KeyClock readFixedWidth(ByteBuffer in) {
        KeyClock clock = new KeyClock(in.getLong(), in.getLong());
        clock.openStep = in.getLong();
        clock.nextStep = in.getLong();
        clock.lastInputStep = in.getLong();
        clock.endStep = in.getLong();
        clock.predictionsRead = in.getLong();
        clock.predictionsAnnounced = in.getLong();
        clock.ended = in.get() != 0;
        clock.hasBacklog = in.get() != 0;
        return clock;
    }
}
