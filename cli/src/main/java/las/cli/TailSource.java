package las.cli;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import las.producer.Heartbeats;
import las.producer.OnExit;
import las.producer.Pipe;
import las.producer.Publisher;
import las.producer.tail.LogNames;
import las.producer.tail.PositionPlace;
import las.producer.tail.Tail;
import las.schemas.Cluster;
import las.traces.read.ReadOptions;
import org.jspecify.annotations.Nullable;

/** A tail as {@link TailOptions} describe it, ready to run on any thread. With no {@code logs} it reads standard input. */
record TailSource(
        @Nullable LogNames logs,
        PositionPlace position,
        boolean fromStart,
        String name,
        ReadOptions options,
        HeartbeatOptions onExit,
        Cluster cluster) {
    /** How long a stop should wait before it interrupts, so that the last chunk is acknowledged and not sent again. */
    static final Duration LAST_CHUNK = Duration.ofSeconds(10);

    /** Fails within seconds when the broker or the registry is away. The caller closes the result. */
    Publisher connect() {
        return new Publisher(cluster, List.of(cluster.topics().arrivals()));
    }

    /** Publishes until {@code stop} holds or a pipe ends. */
    void follow(Publisher publisher, Consumer<String> notes, BooleanSupplier stop) throws InterruptedException {
        Heartbeats heartbeats = new Heartbeats(name, publisher, Clock.systemUTC());
        Tail tail = new Tail(options, publisher, heartbeats, Clock.systemUTC(), notes);
        OnExit onStop = onExit.onExit(OnExit.FALLBACK);
        try {
            if (logs == null) {
                try (Pipe pipe = new Pipe(() -> System.in)) {
                    tail.follow(pipe, position.file(), onExit.onExit(OnExit.DRAIN), onStop, stop);
                }
            } else {
                tail.follow(logs, position, fromStart, onStop, stop);
            }
        } finally {
            heartbeats.abandon(notes);
        }
    }
}
