package las.producer.tail;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What the logs of one tail know of each other's files, so that a file that goes from one name to another is read once.
 *
 * <p>A renamed file is known by its inode and its content. A copy is known by its content, but only among
 * {@linkplain CopyNames#areAlike alike} names, since two unrelated logs may well begin with the same lines.
 */
final class Neighbours {
    /** For a log that is followed alone. */
    static final Neighbours NONE = new Neighbours(List::of, path -> false, List::of);

    private final Supplier<Collection<RotatingLog>> logs;
    private final Predicate<Path> isLog;
    private final Supplier<Collection<Path>> filesNow;

    /** {@code filesNow} gives the logs that are on disk, followed or not yet. */
    Neighbours(Supplier<Collection<RotatingLog>> logs, Predicate<Path> isLog, Supplier<Collection<Path>> filesNow) {
        this.logs = logs;
        this.isLog = isLog;
        this.filesNow = filesNow;
    }

    boolean isLog(Path path) {
        return isLog.test(path);
    }

    /** Whether another log is this very file, as through a link. */
    boolean isReadByAnother(Generation file, RotatingLog asker) throws IOException {
        for (RotatingLog other : concerned(file, asker)) {
            if (other.isAt(file.inode())) {
                return true;
            }
        }
        return false;
    }

    /** Whether all that {@code file} holds so far is in a file that another log has open. */
    boolean mayBeCopy(Generation file, RotatingLog asker) throws IOException {
        for (RotatingLog other : concerned(file, asker)) {
            if (CopyNames.areAlike(other.path(), file.path()) && other.hasAllOf(file)) {
                return true;
            }
        }
        return false;
    }

    /** The furthest that {@code file} was read under any name. Whoever still reads it as a rotated file lets it go. */
    Optional<FileCheckpoint> takeOver(Generation file, RotatingLog asker) throws IOException {
        for (RotatingLog other : concerned(file, asker)) {
            other.letGo(file.inode());
        }
        Optional<FileCheckpoint> furthest = Optional.empty();
        for (RotatingLog log : logs.get()) {
            boolean alike = !log.equals(asker) && CopyNames.areAlike(log.path(), file.path());
            for (FileCheckpoint mark : log.finished()) {
                if (mark.offset() > furthest.map(FileCheckpoint::offset).orElse(0L)
                        && (alike || mark.inode().equals(file.inode()))
                        && (file.holds(mark) || (alike && file.endsBefore(mark)))) {
                    furthest = Optional.of(mark);
                }
            }
        }
        return furthest;
    }

    /** Whether the file of {@code mark}, which {@code log} has lost, is there under another log's name. */
    boolean haveFileOf(FileCheckpoint mark, Path log) throws IOException {
        for (Path path : filesNow.get()) {
            Optional<Generation> file = Generation.at(path);
            if (file.isPresent()
                    && (file.get().inode().equals(mark.inode()) || CopyNames.areAlike(log, path))
                    && file.get().holds(mark)) {
                return true;
            }
        }
        return false;
    }

    /** The other logs that may have had {@code file}, once they have noticed what became of their own files. */
    private List<RotatingLog> concerned(Generation file, RotatingLog asker) throws IOException {
        List<RotatingLog> concerned = new ArrayList<>();
        for (RotatingLog other : logs.get()) {
            if (!other.equals(asker) && (other.knows(file.inode()) || CopyNames.areAlike(other.path(), file.path()))) {
                other.refresh();
                concerned.add(other);
            }
        }
        return concerned;
    }
}
