package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.schemas.Warnings;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Reads an actuator's commands on a thread of its own, since reading can block on the broker or the registry and the
 * fallback must come on time all the same.
 */
final class CommandFeed implements AutoCloseable {
    private static final int QUEUED_POLLS = 16;

    /** The longest that the start waits for a recall, once the broker has answered. */
    static final Duration LONGEST_RECALL = Duration.ofSeconds(30);

    /**
     * What was read.
     *
     * @param recalled in the first only: each key's governor, as it would stand had it followed the recent commands
     */
    record News(Map<String, Governor> recalled, List<SpeedCommand> commands) {
        static final News NONE = new News(Map.of(), List.of());
    }

    private final Warnings warnings = new Warnings();
    private final Cluster cluster;
    private final Actuator.Options options;
    private final BlockingQueue<News> polls = new ArrayBlockingQueue<>(QUEUED_POLLS);
    private final FutureTask<Void> reading;
    private volatile boolean recalling;

    CommandFeed(Cluster cluster, Actuator.Options options) {
        this.cluster = cluster;
        this.options = options;
        CommandReader reader = new CommandReader(cluster, options.keys());
        reading = new FutureTask<>(() -> read(reader));
        Thread thread = new Thread(reading, "las-commands");
        thread.setDaemon(true);
        thread.start();
    }

    /** As {@link #next}, but it waits on while the broker is handing over the recent commands. */
    News first(Duration wait) throws InterruptedException {
        News news = polls.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
        return news != null ? news : next(recalling ? LONGEST_RECALL : Duration.ZERO);
    }

    /** Waits up to {@code wait} for news, and throws if reading has failed for good. */
    News next(Duration wait) throws InterruptedException {
        if (reading.isDone()) {
            try {
                reading.get();
            } catch (ExecutionException e) {
                throw new ServiceException(
                        "cannot read the commands: " + cluster.explain(e) + ". Check the broker.", e);
            }
        }
        News first = polls.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
        if (first == null) {
            return News.NONE;
        }
        // All that has been read is taken, so that a slow target does not leave fresh commands behind old ones.
        List<News> more = new ArrayList<>();
        polls.drainTo(more);
        List<SpeedCommand> commands = new ArrayList<>(first.commands());
        more.forEach(news -> commands.addAll(news.commands()));
        return new News(first.recalled(), commands);
    }

    @Override
    public void close() {
        reading.cancel(true);
    }

    private Void read(CommandReader reader) throws InterruptedException {
        try (reader) {
            boolean started = false;
            while (true) {
                try {
                    News news = started ? new News(Map.of(), reader.poll()) : new News(recall(reader), List.of());
                    if (!started || !news.commands().isEmpty()) {
                        polls.put(news);
                    }
                    started = true;
                } catch (RetriableException e) {
                    warnings.warn("broker", () -> "The broker does not answer; trying again.");
                }
            }
        }
    }

    private Map<String, Governor> recall(CommandReader reader) {
        Collection<SpeedCommand> current = reader.startAtCurrent(Instant.now());
        recalling = true;
        return Recall.of(reader, options, current);
    }
}
