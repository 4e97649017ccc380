package las.cli.dev;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The development registry's schemas, kept in one JSON file. Equal schemas share an id across subjects. */
final class SchemaStore {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** One version of one subject, in the shape of the registry's answers. */
    record Entry(String subject, int id, int version, String schema) {}

    record Stored(int format, List<Entry> entries) {}

    private final Path file;
    private final List<Entry> entries = new ArrayList<>();

    SchemaStore(Path file) throws IOException {
        this.file = file;
        if (Files.exists(file)) {
            int format = JSON.readTree(file.toFile()).path("format").asInt();
            if (format != FORMAT) {
                throw new IOException(file + " has format " + format + ", which needs a newer las");
            }
            entries.addAll(JSON.readValue(file.toFile(), Stored.class).entries());
        }
    }

    synchronized List<String> subjects() {
        return entries.stream().map(Entry::subject).distinct().toList();
    }

    synchronized List<Entry> versions(String subject) {
        return entries.stream().filter(entry -> entry.subject().equals(subject)).toList();
    }

    synchronized Optional<Entry> withId(int id) {
        return entries.stream().filter(entry -> entry.id() == id).findFirst();
    }

    synchronized Optional<Entry> find(String subject, Schema schema) {
        return versions(subject).stream()
                .filter(entry -> entry.schema().equals(schema.toString()))
                .findFirst();
    }

    /** Adds a version unless it is there. Empty when it cannot read the latest one: Confluent's BACKWARD rule. */
    synchronized Optional<Entry> register(String subject, Schema schema) throws IOException {
        Optional<Entry> known = find(subject, schema);
        if (known.isPresent()) {
            return known;
        }
        List<Entry> versions = versions(subject);
        if (!versions.isEmpty() && !canRead(schema, versions.get(versions.size() - 1))) {
            return Optional.empty();
        }
        int id = entries.stream()
                .filter(entry -> entry.schema().equals(schema.toString()))
                .mapToInt(Entry::id)
                .findFirst()
                .orElse(entries.stream().mapToInt(Entry::id).max().orElse(0) + 1);
        Entry added = new Entry(subject, id, versions.size() + 1, schema.toString());
        List<Entry> all = new ArrayList<>(entries);
        all.add(added);
        save(all);
        entries.add(added);
        return Optional.of(added);
    }

    private static boolean canRead(Schema reader, Entry written) {
        Schema writer = new Schema.Parser().parse(written.schema());
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                        .getType()
                == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
    }

    /** An id is handed out only once it is on disk: records that carry it are unreadable without it. */
    private void save(List<Entry> all) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (FileChannel out = FileChannel.open(
                draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
            ByteBuffer bytes = ByteBuffer.wrap(JSON.writeValueAsBytes(new Stored(FORMAT, all)));
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
            out.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
