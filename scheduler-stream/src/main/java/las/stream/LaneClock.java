package las.stream;

import java.nio.ByteBuffer;
import las.core.BadInputException;

/**
 * Where one lane stands in time, and the work that waits for its step. This is all that an arrival changes.
 *
 * <p>A step is <em>closed</em> once no more work may join it, and <em>scheduled</em> once its command is out. Closing
 * follows from the input alone. Scheduling may trail behind, so that one record never causes unbounded work, and that
 * changes no command.
 */
final class LaneClock {
    static final long NONE = Long.MIN_VALUE;
    private static final byte FORMAT = 1;

    final Intake intake = new Intake();
    final long stepMillis;

    /** The first step that is not closed. */
    long openStep = NONE;

    /** The first step that is not scheduled; {@link #NONE} until one is. */
    long nextStep = NONE;

    /** The latest scheduled step that had an arrival, of any work. */
    long lastArrivalStep = NONE;

    /** The step after the last deadline so far. A replay ends there. */
    long endStep = NONE;

    /** The wall-clock time from which a lane that is not running counts as idle. */
    long touchedMillis;

    long predictionsRead;
    long predictionsAnnounced;
    boolean ended;
    boolean hasBacklog;

    LaneClock(long stepMillis, long nowMillis) {
        this.stepMillis = stepMillis;
        touchedMillis = nowMillis;
    }

    byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(3 + 8 * Long.BYTES + intake.bytes())
                .put(FORMAT)
                .putLong(stepMillis)
                .putLong(touchedMillis)
                .putLong(openStep)
                .putLong(nextStep)
                .putLong(lastArrivalStep)
                .putLong(endStep)
                .putLong(predictionsRead)
                .putLong(predictionsAnnounced)
                .put((byte) (ended ? 1 : 0))
                .put((byte) (hasBacklog ? 1 : 0));
        intake.write(out);
        return out.array();
    }

    static LaneClock fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        checkFormat(in.get(), FORMAT);
        LaneClock clock = new LaneClock(in.getLong(), in.getLong());
        clock.openStep = in.getLong();
        clock.nextStep = in.getLong();
        clock.lastArrivalStep = in.getLong();
        clock.endStep = in.getLong();
        clock.predictionsRead = in.getLong();
        clock.predictionsAnnounced = in.getLong();
        clock.ended = in.get() != 0;
        clock.hasBacklog = in.get() != 0;
        clock.intake.read(in);
        return clock;
    }

    static void checkFormat(byte found, byte known) {
        if (found != known) {
            throw new BadInputException("the stored state has format " + found + ", and this release reads format "
                    + known + ". Run the release that wrote it, or a later one.");
        }
    }
}
