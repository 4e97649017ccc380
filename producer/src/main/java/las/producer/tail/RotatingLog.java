package las.producer.tail;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import org.jspecify.annotations.Nullable;

/**
 * Reads each line of a log once, through renames and truncations.
 *
 * <p>Start-up and every rotation are handled alike: each {@link FileCheckpoint} that has lost its file looks for it among the log
 * and its copies, and any copy that is new since the log was last seen is read from its start. A renamed file is
 * followed until it has been quiet for a while, as its writer goes on until told to reopen.
 */
final class RotatingLog implements AutoCloseable {
    static final Duration LINGER = Duration.ofSeconds(30);
    private static final int FINISHED_KEPT = 16;

    /** File times come from a coarser clock than ours. */
    private static final int FILE_TIME_SLACK_MILLIS = 20;

    private static final class Rotated {
        final Cursor cursor;
        long activeAtMillis;

        Rotated(Cursor cursor, long activeAtMillis) {
            this.cursor = cursor;
            this.activeAtMillis = activeAtMillis;
        }
    }

    private final Path path;
    private final LiveParser parsers;
    private final InstantSource clock;
    private final Consumer<String> notes;
    private final List<Rotated> rotated = new ArrayList<>();
    private final List<FileCheckpoint> lost = new ArrayList<>();
    private final List<FileCheckpoint> finished = new ArrayList<>();
    private @Nullable Cursor current;
    private long seenAtMillis;

    RotatingLog(Path path, ReadOptions options, InstantSource clock, Consumer<String> notes) {
        this.path = path;
        this.clock = clock;
        this.notes = notes;
        parsers = new LiveParser(options, notes);
    }

    /** Starts with no stored position: at the end of the log, or at its start. */
    void begin(boolean fromStart) throws IOException {
        seenAtMillis = clock.millis();
        for (Generation copy : Generation.rotatedFrom(path)) {
            if (copy.modifiedMillis() > seenAtMillis - FILE_TIME_SLACK_MILLIS) {
                finished.add(FileCheckpoint.ofStart(copy.inode(), copy.firstBytes()));
            }
        }
        Generation log = Generation.at(path).orElseThrow(() -> new FileNotFoundException(path.toString()));
        current = cursor(log, log.open(), FileCheckpoint.start(log.inode()));
        if (!fromStart) {
            current.skipToEnd();
        }
    }

    void resume(Position position) {
        seenAtMillis = position.seenAtMillis();
        lost.addAll(position.open());
        finished.addAll(position.finished());
    }

    Position position() {
        List<FileCheckpoint> open = new ArrayList<>(lost);
        rotated.forEach(old -> open.add(old.cursor.mark()));
        if (current != null) {
            open.add(current.mark());
        }
        return new Position(Position.FORMAT, seenAtMillis, open, List.copyOf(finished));
    }

    /** Reads at most one chunk, from the oldest generation that has one. Returns false when nothing was new. */
    boolean poll(Requests requests) throws IOException {
        long now = clock.millis();
        Optional<Generation> log = Generation.at(path);
        if (current != null
                && !log.map(Generation::inode).equals(Optional.of(current.mark().inode()))) {
            rotated.add(new Rotated(current, now));
            current = null;
        }
        // While nothing has been read from the log, a truncation leaves no trace but the copy.
        if (current == null || current.mark().offset() == 0 || !lost.isEmpty()) {
            findFiles(current == null ? log : Optional.empty(), now);
        }
        for (Rotated old : List.copyOf(rotated)) {
            boolean quiet = now - old.activeAtMillis >= LINGER.toMillis();
            Cursor.Progress progress = old.cursor.read(requests, quiet);
            if (progress == Cursor.Progress.REPLACED) {
                rotated.remove(old);
                lose(old.cursor);
            }
            if (progress != Cursor.Progress.NOTHING_NEW) {
                old.activeAtMillis = now;
                return true;
            }
            if (quiet) {
                finish(old);
            }
        }
        if (current == null) {
            return false;
        }
        Cursor.Progress progress = current.read(requests, false);
        if (progress == Cursor.Progress.REPLACED) {
            lose(current);
            current = null;
        } else {
            seenAtMillis = now;
        }
        return progress != Cursor.Progress.NOTHING_NEW;
    }

    private void findFiles(Optional<Generation> log, long now) throws IOException {
        List<Generation> unclaimed = new ArrayList<>(Generation.rotatedFrom(path));
        unclaimed.removeIf(copy ->
                rotated.stream().anyMatch(old -> old.cursor.mark().inode().equals(copy.inode())));
        log.ifPresent(file -> unclaimed.add(0, file));
        for (FileCheckpoint mark : List.copyOf(lost)) {
            // A mark at offset 0 fits any file. If its own has lines by now, that counts as a new copy below.
            if (mark.offset() > 0 && !claim(mark, unclaimed, now)) {
                notes.accept(path + ": the log was replaced and no copy of it is beside it, so any lines that it held"
                        + " after byte " + mark.offset() + " are not counted.");
            }
            lost.remove(mark);
        }
        for (Generation file : unclaimed) {
            if (file.path().equals(path)) {
                current = cursor(file, file.open(), FileCheckpoint.start(file.inode()));
            } else if (file.modifiedMillis() > seenAtMillis - FILE_TIME_SLACK_MILLIS && !isKnown(file)) {
                rotated.add(new Rotated(cursor(file, file.open(), FileCheckpoint.start(file.inode())), now));
            }
        }
    }

    private boolean claim(FileCheckpoint mark, List<Generation> unclaimed, long now) throws IOException {
        List<Generation> sameFileFirst = new ArrayList<>(unclaimed);
        sameFileFirst.sort(Comparator.comparing(file -> !file.inode().equals(mark.inode())));
        for (Generation file : sameFileFirst) {

            if (mark.startsAs(file.firstBytes())) {
                RandomAccessFile opened = file.open();
                if (mark.fits(opened)) {
                    Cursor cursor = cursor(
                            file, opened, new FileCheckpoint(file.inode(), mark.offset(), mark.head(), mark.tail()));
                    if (file.path().equals(path)) {
                        current = cursor;
                    } else {
                        rotated.add(new Rotated(cursor, now));
                    }
                    return unclaimed.remove(file);
                }
                opened.close();
            }
        }
        return false;
    }

    /** Whether {@code file} is a second copy, packed perhaps, of one that is being read or was. */
    private boolean isKnown(Generation file) throws IOException {
        byte[] first = file.firstBytes();
        // An open file may hold these lines and not have been read yet.
        if (current != null && current.startsWith(first)) {
            return true;
        }
        for (Rotated old : rotated) {
            if (old.cursor.startsWith(first)) {
                return true;
            }
        }
        return Stream.concat(position().open().stream(), finished.stream())
                .anyMatch(mark -> mark.offset() > 0 && mark.startsAs(first));
    }

    private void lose(Cursor cursor) throws IOException {
        lost.add(cursor.mark());
        cursor.close();
    }

    private void finish(Rotated old) throws IOException {
        rotated.remove(old);
        old.cursor.close();
        finished.add(old.cursor.mark());
        if (finished.size() > FINISHED_KEPT) {
            finished.remove(0);
        }
    }

    private Cursor cursor(Generation generation, RandomAccessFile file, FileCheckpoint mark) {
        return new Cursor(generation.path().toString(), file, mark, parsers);
    }

    @Override
    public void close() throws IOException {
        for (Rotated old : rotated) {
            old.cursor.close();
        }
        if (current != null) {
            current.close();
        }
    }
}
