package las.actuator;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import las.core.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Reads and writes one-line files under sysfs or cgroupfs, and can put back what they held. */
final class KernelFiles {
    private final @Nullable PrintWriter dryRun;
    private final Deque<Map.Entry<Path, String>> originals = new ArrayDeque<>();
    private boolean changed;

    /** With {@code dryRun}, each write is printed there and not made. */
    KernelFiles(@Nullable PrintWriter dryRun) {
        this.dryRun = dryRun;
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
        String original = read(file);
        if (dryRun == null && !Files.isWritable(file)) {
            throw new SetupException(file + ": permission denied. Run as a user who may write it, or try --dry-run.");
        }
        originals.push(Map.entry(file, original));
    }

    void write(Path file, String value) throws IOException {
        changed = true;
        if (dryRun != null) {
            dryRun.println("would write " + value + " to " + file);
            return;
        }
        try {
            Files.writeString(file, value + "\n", StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        } catch (IOException e) {
            throw new IOException("writing " + value + " to " + file + " failed (" + e + ")", e);
        }
    }

    /** Tries every file, and then throws the last failure. */
    void restore() throws IOException {
        IOException failure = null;
        while (changed && !originals.isEmpty()) {
            Map.Entry<Path, String> original = originals.pop();
            try {
                write(original.getKey(), original.getValue());
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
