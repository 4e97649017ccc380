package las.producer.tail;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Notices a file that is named like a rotated copy and is written like a log, as app-2024-01-31.log is beside an app.log
 * that is no longer used. Copies are looked for only when their log rotates, so its requests would go unseen.
 */
final class GrowingCopies {
    private static final int LOOK_EVERY_MILLIS = 5000;
    /** A file that grows between just two looks may have been unpacked or restored. */
    private static final int TOO_MANY_GROWTHS = 2;

    private static final Duration BLIND_FOR = Duration.ofMinutes(1);

    private record Seen(Generation file, int growths) {}

    private Map<Path, Seen> seen = Map.of();
    private long lookedAtMillis = Long.MIN_VALUE / 2;
    private long grewAtMillis;
    private @Nullable Blindness blindness;

    boolean isDue(long nowMillis) {
        return Math.abs(nowMillis - lookedAtMillis) >= LOOK_EVERY_MILLIS;
    }

    /** {@code copies} gives the log of each. */
    void look(Map<Path, RotatingLog> copies, long nowMillis) {
        lookedAtMillis = nowMillis;
        if (Math.abs(nowMillis - grewAtMillis) >= BLIND_FOR.toMillis()) {
            blindness = null;
        }
        Map<Path, Seen> unread = new HashMap<>();
        copies.forEach((path, log) -> {
            try {
                Generation.at(path)
                        .filter(file -> !log.knows(file.inode()))
                        .ifPresent(file -> unread.put(path, compare(file, log.path())));
            } catch (IOException e) {
                // Its log says so if it needs the file.
            }
        });
        seen = unread;
    }

    private Seen compare(Generation file, Path log) {
        Seen before = seen.get(file.path());
        if (before == null || !before.file().inode().equals(file.inode())) {
            return new Seen(file, 0);
        }
        if (file.size() <= before.file().size() || isBeingCopied(file, log)) {
            return new Seen(file, before.growths());
        }
        int growths = Math.min(TOO_MANY_GROWTHS, before.growths() + 1);
        if (growths == TOO_MANY_GROWTHS) {
            grewAtMillis = lookedAtMillis;
            blindness = Blindness.takenForCopy(file.path(), log);
        }
        return new Seen(file, growths);
    }

    private static boolean isBeingCopied(Generation file, Path log) {
        try {
            byte[] first = file.firstBytes();
            Optional<Generation> original = Generation.at(log);
            return original.isPresent()
                    && Arrays.equals(first, Arrays.copyOf(original.get().firstBytes(), first.length));
        } catch (IOException e) {
            return false;
        }
    }

    Optional<Blindness> blindness() {
        return Optional.ofNullable(blindness);
    }
}
