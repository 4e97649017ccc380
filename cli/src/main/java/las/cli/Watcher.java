package las.cli;

import java.time.Clock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import las.producer.Heartbeats;
import las.producer.OnExit;
import las.producer.Problems;
import las.producer.Publisher;
import las.producer.watch.Reporter;
import las.schemas.Cluster;
import org.apache.kafka.common.errors.InterruptException;

/** One run of any kind of {@code watch}, from its first report to its last word. */
record Watcher(Cluster cluster, HeartbeatOptions source, Consumer<String> notes, BooleanSupplier stop) {
    /** Measures until the watcher's {@code stop} holds or its input ends. */
    interface Loop {
        void run(Reporter reporter) throws InterruptedException;
    }

    Problems problems() {
        return new Problems(notes, Clock.systemUTC());
    }

    /** {@code what} is the kind of watch and its input, for the source's name. {@code started} is said once it runs. */
    void run(String what, String started, Loop loop) {
        String name = source.name("watch " + what);
        try (Publisher publisher = Publisher.withReports(cluster)) {
            Heartbeats heartbeats = new Heartbeats(name, publisher, Clock.systemUTC());
            notes.accept(started);
            try {
                runToEnd(loop, new Reporter(publisher, heartbeats));
                heartbeats.finish(source.onExit(OnExit.FALLBACK), notes);
            } finally {
                heartbeats.abandon(notes);
            }
        }
    }

    /** A source that is away can hold up a measurement past a signal. The stop is then as orderly as any other. */
    private static void runToEnd(Loop loop, Reporter reporter) {
        try {
            loop.run(reporter);
        } catch (InterruptedException | InterruptException e) {
            Thread.interrupted();
        }
    }
}
