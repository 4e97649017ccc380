package las.producer.tail;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** One log among those of a tail: how it fares, and whether it is worth reading now. An idle one costs one stat a poll. */
final class FollowedLog {
    enum Health {
        WELL,
        GONE,
        UNREADABLE,

        /** It has never shown a request, and what it holds is none, as in an error log that a glob matches too. */
        NO_REQUESTS,

        /** It had requests, and now grows with none. */
        CHANGED_FORMAT
    }

    /** File times are coarse, so a file counts as unchanged only once it has looked the same for this long. */
    private static final int SETTLE_MILLIS = 150;

    /** An unchanged log is still read this often, since a copy beside it may have changed. */
    private static final int READ_EVERY_MILLIS = 5000;

    final RotatingLog log;

    private final boolean alone;
    private final InstantSource clock;
    private final Consumer<String> notes;
    private final FruitlessReads fruitless = new FruitlessReads();
    private Optional<Generation> lastSeen = Optional.empty();
    private long changedAtMillis;
    private long readAtMillis = Long.MIN_VALUE / 2;
    private boolean readable;
    private boolean hadRequests;
    private @Nullable String refusal;

    /** A log that is followed {@code alone} ends the run when it cannot be read. One of several does not. */
    FollowedLog(RotatingLog log, boolean alone, InstantSource clock, Consumer<String> notes) {
        this.log = log;
        this.alone = alone;
        this.clock = clock;
        this.notes = notes;
    }

    /** Reads at most one chunk. Returns false when nothing was new. */
    boolean poll(Batch batch) throws IOException {
        Path path = log.path();
        long now = clock.millis();
        long before = batch.requests();
        try {
            if (!isWorthReading(now)) {
                return false;
            }
            readAtMillis = now;
            readable = Files.isRegularFile(path) && Files.isReadable(path);
            long bytes = log.bytesRead();
            boolean more = log.poll(batch);
            if (log.bytesRead() > bytes) {
                fruitless.add(batch.requests() > before, now);
                hadRequests |= batch.requests() > before;
                refusal = null;
            }
            changedAtMillis = more ? now : changedAtMillis;
            readable |= more;
            return more;
        } catch (BadInputException e) {
            if (alone) {
                throw e;
            }
            if (refusal == null) {
                notes.accept(e.getMessage() + " The other logs go on.");
            }
            refusal = String.valueOf(e.getMessage());
        } catch (IOException e) {
            // A rotation may move a file between our finding and our opening it; the next poll finds it again.
            boolean moved = e instanceof FileNotFoundException
                    && !(String.valueOf(e.getMessage()).contains("Permission denied") && Files.exists(path));
            if (alone && !moved) {
                throw e;
            }
            readable &= moved;
            changedAtMillis = now;
        }
        return false;
    }

    private boolean isWorthReading(long now) throws IOException {
        Optional<Generation> seen = Generation.at(log.path());
        if (!seen.equals(lastSeen)) {
            lastSeen = seen;
            changedAtMillis = now;
        }
        boolean mayHaveChanged = readAtMillis - changedAtMillis < SETTLE_MILLIS || log.hasRotatedFiles();
        return (mayHaveChanged && refusal == null) || Math.abs(now - readAtMillis) >= READ_EVERY_MILLIS;
    }

    Health health() {
        if (!readable) {
            return Files.notExists(log.path()) ? Health.GONE : hasBeenRead() ? Health.UNREADABLE : Health.WELL;
        }
        if (refusal != null || fruitless.areTooMany(clock.millis())) {
            return hadRequests ? Health.CHANGED_FORMAT : Health.NO_REQUESTS;
        }
        return Health.WELL;
    }

    /** Whether it was gone when last looked at, and all that it left has been read. */
    boolean isOver() {
        return hasBeenRead() && lastSeen.isEmpty() && !log.hasRotatedFiles();
    }

    private boolean hasBeenRead() {
        return readAtMillis > Long.MIN_VALUE / 2;
    }
}
