package las.cli;

import static org.awaitility.Awaitility.await;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.producer.Heartbeats;
import las.producer.Problems;
import las.producer.Sink;
import las.producer.watch.PolledSource;
import las.producer.watch.Reporter;
import las.producer.watch.Unmeasured;
import org.awaitility.core.ThrowingRunnable;

/** Polls a source for a test, and keeps what it would publish and say. */
final class Watched implements Sink {
    final List<String> notes = new ArrayList<>();

    private final AtomicLong minutes = new AtomicLong();

    /** Its clock leaps a minute each time it is read, so that no problem is held back. */
    final Problems problems = new Problems(notes::add, () -> Instant.ofEpochSecond(60 * minutes.incrementAndGet()));

    private final Map<String, List<JobArrival>> arrivals = new HashMap<>();
    private final Map<String, List<QueueReport>> reports = new HashMap<>();
    private final Reporter reporter = new Reporter(this, new Heartbeats("test", this, Clock.systemUTC()));

    void poll(PolledSource source) throws InterruptedException {
        try {
            source.poll(reporter);
        } catch (Unmeasured e) {
            notes.add(e.getMessage());
        }
        reporter.flush();
    }

    /** Polls until {@code assertion} holds. */
    void until(PolledSource source, ThrowingRunnable assertion) {
        await().atMost(Processes.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> {
                    poll(source);
                    assertion.run();
                });
    }

    /** With those that only carry a heartbeat. */
    List<JobArrival> arrivals(String key) {
        return arrivals.computeIfAbsent(key, unused -> new ArrayList<>());
    }

    List<QueueReport> reports(String key) {
        return reports.computeIfAbsent(key, unused -> new ArrayList<>());
    }

    QueueReport lastReport(String key) {
        return reports(key).get(reports(key).size() - 1);
    }

    /** All the work that has arrived, and the last depth, which is -1 before the first. */
    List<Integer> arrivedAndDepth(String key) {
        return List.of(
                (int) arrivals(key).stream().mapToDouble(JobArrival::getWork).sum(),
                reports(key).isEmpty() ? -1 : (int) lastReport(key).getDepth());
    }

    @Override
    public void send(String key, JobArrival arrival) {
        arrivals(key).add(arrival);
    }

    @Override
    public void send(String key, QueueReport report) {
        reports(key).add(report);
    }

    @Override
    public void flush() {}

    @Override
    public boolean flush(Duration patience) {
        return true;
    }
}
