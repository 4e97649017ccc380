package las.producer.tail;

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
import las.core.BadInputException;
import las.traces.read.Requests;
import org.jspecify.annotations.Nullable;

/**
 * Reads each line of a log once, through renames and truncations.
 *
 * <p>Start-up and every rotation are handled alike: each {@link FileCheckpoint} that has lost its file looks for it among the log
 * and its copies, and any copy that is new since the log was last seen is read from its start. A renamed file is
 * followed until it has been quiet for a while, as its writer goes on until told to reopen.
 *
 * <p>Before it reads a file from its start, it asks its {@link Neighbours} whether one of them has read it.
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
    private final Neighbours neighbours;
    private final InstantSource clock;
    private final Consumer<String> notes;
    private final List<Rotated> rotated = new ArrayList<>();
    private final List<FileCheckpoint> lost = new ArrayList<>();
    private final List<FileCheckpoint> finished = new ArrayList<>();
    private @Nullable Cursor current;
    private long seenAtMillis;
    private long bytesRead;

    RotatingLog(Path path, LiveParser parsers, Neighbours neighbours, InstantSource clock, Consumer<String> notes) {
        this.path = path;
        this.clock = clock;
        this.notes = notes;
        this.parsers = parsers;
        this.neighbours = neighbours;
    }

    Path path() {
        return path;
    }

    /** In this run, from all generations. */
    long bytesRead() {
        return bytesRead;
    }

    /** Whether a file other than the log itself may have lines to give. */
    boolean hasRotatedFiles() {
        return !rotated.isEmpty() || !lost.isEmpty();
    }

    /** Starts with no stored position: at the end of the log, or at its start. */
    void begin(boolean fromStart) throws IOException {
        seenAtMillis = clock.millis();
        for (Generation copy : Generation.rotatedFrom(path)) {
            if (copy.modifiedMillis() > seenAtMillis - FILE_TIME_SLACK_MILLIS) {
                finished.add(FileCheckpoint.ofStart(copy.inode(), copy.firstBytes()));
            }
        }
        Optional<Generation> log = Generation.at(path);
        if (log.isPresent() && !fromStart && !neighbours.isReadByAnother(log.get(), this)) {
            Optional<FileCheckpoint> mark = neighbours.takeOver(log.get(), this);
            current = mark.isPresent() ? openAt(log.get(), mark.get()) : openAtEnd(log.get());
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
        return new Position(seenAtMillis, open, List.copyOf(finished));
    }

    /** Reads at most one chunk, from the oldest generation that has one. Returns false when nothing was new. */
    boolean poll(Requests requests) throws IOException {
        long now = clock.millis();
        Optional<Generation> log = noticeRename(now);
        // While nothing has been read from the log, a truncation leaves no trace but the copy.
        if (current == null || current.mark().offset() == 0 || !lost.isEmpty()) {
            findFiles(current == null ? log : Optional.empty(), now);
        }
        for (Rotated old : List.copyOf(rotated)) {
            boolean quiet = now - old.activeAtMillis >= LINGER.toMillis();
            Cursor.Progress progress = readRotated(old, requests, quiet);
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
            // A copy that is no longer remembered must not pass for one that is new since the log was seen.
            if (log.isPresent() || rotated.size() + finished.size() > FINISHED_KEPT) {
                seenAtMillis = now;
            }
            return false;
        }
        Cursor.Progress progress;
        try {
            progress = read(current, requests, false);
        } catch (BadInputException e) {
            seenAtMillis = now;
            throw e;
        }
        if (progress == Cursor.Progress.REPLACED) {
            lose(current);
            current = null;
        } else {
            seenAtMillis = now;
        }
        return progress != Cursor.Progress.NOTHING_NEW;
    }

    /** A file that is refused is let go, or it would stay open for ever, and stand in the way of the later ones. */
    private Cursor.Progress readRotated(Rotated old, Requests requests, boolean last) throws IOException {
        try {
            return read(old.cursor, requests, last);
        } catch (BadInputException e) {
            old.cursor.passFirstBytes();
            finish(old);
            throw e;
        }
    }

    private Cursor.Progress read(Cursor cursor, Requests requests, boolean last) throws IOException {
        long from = cursor.mark().offset();
        Cursor.Progress progress = cursor.read(requests, last);
        bytesRead += cursor.mark().offset() - from;
        return progress;
    }

    /** Returns the file that is the log now. */
    private Optional<Generation> noticeRename(long now) throws IOException {
        Optional<Generation> log = Generation.at(path);
        if (current != null && !log.map(file -> isAt(file.inode())).orElse(false)) {
            rotated.add(new Rotated(current, now));
            current = null;
        }
        return log;
    }

    private void findFiles(Optional<Generation> log, long now) throws IOException {
        for (Generation file : claimFiles(log, now)) {
            if (file.path().equals(path)) {
                current = openUnclaimed(file, now).orElse(null);
            } else if (file.modifiedMillis() > seenAtMillis - FILE_TIME_SLACK_MILLIS && !isKnown(file)) {
                openUnclaimed(file, now).ifPresent(cursor -> rotated.add(new Rotated(cursor, now)));
            }
        }
    }

    /** Gives each lost mark its file, and returns the files that are left. */
    private List<Generation> claimFiles(Optional<Generation> log, long now) throws IOException {
        List<Generation> unclaimed = new ArrayList<>(Generation.rotatedFrom(path));
        unclaimed.removeIf(copy -> neighbours.isLog(copy.path())
                || rotated.stream().anyMatch(old -> old.cursor.mark().inode().equals(copy.inode())));
        log.ifPresent(file -> unclaimed.add(0, file));
        for (FileCheckpoint mark : List.copyOf(lost)) {
            // A mark at offset 0 fits any file. If its own has lines by now, that counts as a new copy.
            if (mark.offset() > 0 && !claim(mark, unclaimed, now)) {
                if (!neighbours.haveFileOf(mark, path)) {
                    notes.accept(path + ": the log was replaced or removed, and no copy of it is beside it, so any"
                            + " lines that it held after byte " + mark.offset() + " are not counted.");
                }
                remember(mark);
            }
            lost.remove(mark);
        }
        return unclaimed;
    }

    /** Empty while the file is another log's, or may be a copy that is still being made. */
    private Optional<Cursor> openUnclaimed(Generation file, long now) throws IOException {
        if (neighbours.isReadByAnother(file, this)) {
            return Optional.empty();
        }
        if (neighbours.mayBeCopy(file, this)) {
            if (file.size() == 0 || now - file.modifiedMillis() < LINGER.toMillis()) {
                return Optional.empty();
            }
            notes.accept(file.path() + ": it is a copy of a log beside it, so its lines are not counted again.");
            return Optional.of(openAtEnd(file));
        }
        return Optional.of(openAt(file, neighbours.takeOver(file, this).orElse(FileCheckpoint.start(file.inode()))));
    }

    /** At the end, if the file is shorter. */
    private Cursor openAt(Generation generation, FileCheckpoint mark) throws IOException {
        RandomAccessFile file = generation.open();
        return cursor(
                generation, file, FileCheckpoint.at(file, generation.inode(), Math.min(mark.offset(), file.length())));
    }

    private Cursor openAtEnd(Generation file) throws IOException {
        Cursor cursor = openAt(file, FileCheckpoint.start(file.inode()));
        cursor.skipToEnd();
        return cursor;
    }

    /** Notices a rename or a truncation, and reads no line. */
    void refresh() throws IOException {
        long now = clock.millis();
        Optional<Generation> log = noticeRename(now);
        if (current != null && !current.isIntact()) {
            lose(current);
            current = null;
        }
        if (!lost.isEmpty()) {
            claimFiles(current == null ? log : Optional.empty(), now);
        }
    }

    /** Whether the log itself is open, and is this file. */
    boolean isAt(String inode) {
        return current != null && current.mark().inode().equals(inode);
    }

    /** Whether this file is open, or was when the position was stored. */
    boolean knows(String inode) {
        return position().open().stream().anyMatch(mark -> mark.inode().equals(inode));
    }

    /** Whether another file that is open starts with all that {@code file} holds. An empty one may yet become a copy. */
    boolean hasAllOf(Generation file) throws IOException {
        for (Cursor cursor : cursors()) {
            if (!cursor.mark().inode().equals(file.inode()) && cursor.hasAllOf(file)) {
                return true;
            }
        }
        return file.size() == 0;
    }

    /** Stops reading a rotated file, which has become another log. */
    void letGo(String inode) throws IOException {
        for (Rotated old : List.copyOf(rotated)) {
            if (old.cursor.mark().inode().equals(inode)) {
                finish(old);
            }
        }
    }

    List<FileCheckpoint> finished() {
        return finished;
    }

    private List<Cursor> cursors() {
        return Stream.concat(rotated.stream().map(old -> old.cursor), Stream.ofNullable(current))
                .toList();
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
        for (Cursor cursor : cursors()) {
            if (cursor.startsWith(first)) {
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
        remember(old.cursor.mark());
    }

    private void remember(FileCheckpoint mark) {
        finished.add(mark);
        if (finished.size() > FINISHED_KEPT) {
            finished.remove(0);
        }
    }

    private Cursor cursor(Generation generation, RandomAccessFile file, FileCheckpoint mark) {
        return new Cursor(generation.path().toString(), file, mark, parsers);
    }

    @Override
    public void close() throws IOException {
        for (Cursor cursor : cursors()) {
            cursor.close();
        }
    }
}
