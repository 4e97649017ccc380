package las.actuator;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import las.core.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Reads and writes one-line files under sysfs or cgroupfs, and can put back what they held. */
final class KernelFiles {
    private final @Nullable PrintWriter dryRun;
    private final Deque<Map.Entry<Path, String>> originals = new ArrayDeque<>();
    private final Set<Path> changed = new HashSet<>();

    /** With {@code dryRun}, each write is printed there and not made. */
    KernelFiles(@Nullable PrintWriter dryRun) {
        this.dryRun = dryRun;
    }

    boolean isDryRun() {
        return dryRun != null;
    }

    static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new SetupException(file + ": cannot read it (" + e.getClass().getSimpleName() + "). Check --root.");
        }
    }

    static long number(Path file, String text) {
        if (!text.matches("[1-9]\\d{0,11}")) {
            throw new SetupException(file + ": \"" + Printable.of(text) + "\" is not a number above 0. Check --root.");
        }
        return Long.parseLong(text);
    }

    /** Notes what {@code file} holds now. Files are put back in the reverse order. */
    void willChange(Path file) {
        willChange(file, read(file));
    }

    /** Notes that {@code file} is to get {@code original} back. */
    void willChange(Path file, String original) {
        if (dryRun == null && !Files.isWritable(file)) {
            throw new SetupException(file + ": permission denied. Run as a user who may write it, or try --dry-run.");
        }
        originals.push(Map.entry(file, original));
    }

    void write(Path file, String value) throws IOException {
        if (dryRun != null) {
            dryRun.println("would write " + value + " to " + file);
            changed.add(file);
            return;
        }
        try {
            Files.writeString(file, value + "\n", StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
            changed.add(file);
        } catch (IOException e) {
            throw new IOException("writing " + value + " to " + file + " failed (" + e + ")", e);
        }
    }

    /** Tries every file that was changed, and then throws a failure that names each one that is left. */
    void restore() throws IOException {
        List<String> failures = new ArrayList<>();
        while (!originals.isEmpty()) {
            Map.Entry<Path, String> original = originals.pop();
            try {
                if (changed.contains(original.getKey())) {
                    write(original.getKey(), original.getValue());
                }
            } catch (IOException e) {
                failures.add(String.valueOf(e.getMessage()));
            }
        }
        if (!failures.isEmpty()) {
            throw new IOException(String.join(", and ", failures));
        }
    }
}
