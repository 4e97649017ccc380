package las.stream.clock;

import java.nio.ByteBuffer;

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

    public static final int BYTES = 8 * Long.BYTES + 2;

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

    public void write(ByteBuffer out) {
        out.putLong(stepMillis)
                .putLong(touchedMillis)
                .putLong(openStep)
                .putLong(nextStep)
                .putLong(lastInputStep)
                .putLong(endStep)
                .putLong(predictionsRead)
                .putLong(predictionsAnnounced)
                .put((byte) (ended ? 1 : 0))
                .put((byte) (hasBacklog ? 1 : 0));
    }

    public static KeyClock read(ByteBuffer in) {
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
