package las.schemas;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Logs each kind of warning a few times a minute at most, so that a flood of records or keys does not flood the log. */
public final class Warnings {
    private static final long WINDOW_NANOS = Duration.ofMinutes(1).toNanos();
    private static final int SUBJECTS_PER_WINDOW = 5;

    private record Window(long startNanos, Set<String> subjects) {}

    private final Consumer<String> log;
    private final LongSupplier nanos;
    private final Map<String, Window> windows = new HashMap<>();

    public Warnings() {
        this(message -> LoggerFactory.getLogger(Warnings.class).warn("{}", message), System::nanoTime);
    }

    public Warnings(Consumer<String> log, LongSupplier nanos) {
        this.log = log;
        this.nanos = nanos;
    }

    /** Once a minute for each {@code kind}, of which there must be few. */
    public void warn(String kind, Supplier<String> message) {
        warn(kind, "", message);
    }

    /** Once a minute for each {@code subject}, such as a key, and for five subjects of one kind. */
    public void warn(String kind, String subject, Supplier<String> message) {
        long now = nanos.getAsLong();
        Window window = windows.get(kind);
        if (window == null || now - window.startNanos() >= WINDOW_NANOS) {
            window = new Window(now, new HashSet<>());
            windows.put(kind, window);
        }
        if (window.subjects().size() < SUBJECTS_PER_WINDOW && window.subjects().add(subject)) {
            boolean last = window.subjects().size() == SUBJECTS_PER_WINDOW;
            log.accept(message.get().replaceAll("\\p{Cc}", "?")
                    + (last ? " More of this kind are not logged for a minute." : ""));
        }
    }
}
