package las.stream.monitoring;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each kind of warning at most once a minute, so that a flood of bad records does not flood the log. */
public final class Warnings {
    private static final Logger LOG = LoggerFactory.getLogger(Warnings.class);
    private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final Map<String, Long> lastNanos = new HashMap<>();

    public void warn(String kind, Supplier<String> message) {
        long now = System.nanoTime();
        if (now - lastNanos.getOrDefault(kind, now - PAUSE_NANOS) >= PAUSE_NANOS) {
            lastNanos.put(kind, now);
            LOG.warn("{}", message.get().replaceAll("\\p{Cc}", "?"));
        }
    }
}
