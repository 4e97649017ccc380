package las.producer.tail;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import las.core.BadInputException;

/** Keeps {@link Positions} on disk as JSON, for one process at a time. A crash leaves the old one or the new one. */
final class PositionFile implements AutoCloseable {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    private final Path file;
    private final RandomAccessFile lock;

    PositionFile(Path file) throws IOException {
        this.file = file.toAbsolutePath();
        Files.createDirectories(this.file.getParent());
        lock = new RandomAccessFile(this.file + ".lock", "rw");
        if (!tryLock()) {
            lock.close();
            throw new BadInputException(
                    file + ": another `las tail` is using this position. Stop it, or pass another --position-file.");
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.getChannel().tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        }
    }

    Path path() {
        return file;
    }

    Optional<Positions> load() throws IOException {
        return read(file);
    }

    /** Needs no lock. */
    static Optional<Positions> read(Path file) throws IOException {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            JsonNode stored = JSON.readTree(file.toFile());
            int format = stored.path("format").asInt();
            if (format > Positions.FORMAT) {
                throw new BadInputException(file + ": it has format " + format + ". Run the las that wrote it.");
            }
            if (format < 1 || !(stored instanceof ObjectNode fields)) {
                throw notAPosition(file);
            }
            return Optional.of(
                    format == 1
                            ? Positions.of(
                                    Positions.UNNAMED, JSON.treeToValue(fields.without("format"), Position.class))
                            : JSON.treeToValue(fields, Positions.class));
        } catch (JacksonException e) {
            throw notAPosition(file);
        }
    }

    private static BadInputException notAPosition(Path file) {
        return new BadInputException(
                file + ": this is not a position of `las tail`. Pass another --position-file, or remove it.");
    }

    /** Uses streams, not channels: an interrupt closes a channel, and the last save comes after one. */
    void save(Positions positions) throws IOException {
        Path draft = Path.of(file + ".new");
        try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
            out.write(JSON.writeValueAsBytes(positions));
            out.getFD().sync();
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    void delete() throws IOException {
        Files.deleteIfExists(file);
        Files.deleteIfExists(Path.of(file + ".lock"));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
