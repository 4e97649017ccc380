package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.QueueReport;

/** A sink that keeps what it is sent, and a clock that a test moves. */
public final class Recording implements Sink, InstantSource {
    public static final long START = Instant.parse("2024-03-13T10:00:00Z").toEpochMilli();

    public record Beat(String key, long sentMillis, Heartbeat heartbeat) {
        public long lease() {
            return heartbeat.getNextWithinMillis();
        }
    }

    /** Those with work. */
    public final List<JobArrival> arrivals = new ArrayList<>();

    public final List<QueueReport> reports = new ArrayList<>();
    public final List<Beat> beats = new ArrayList<>();
    public final List<String> notes = new ArrayList<>();
    public final Heartbeats heartbeats = new Heartbeats("test", this, this);
    public long now = START;
    public boolean brokerAway;

    public double work() {
        return arrivals.stream().mapToDouble(JobArrival::getWork).sum();
    }

    public List<Double> depths() {
        return reports.stream().map(QueueReport::getDepth).toList();
    }

    public Beat lastBeat() {
        return beats.get(beats.size() - 1);
    }

    @Override
    public void send(String key, JobArrival arrival) {
        if (arrival.getWork() != 0) {
            arrivals.add(arrival);
        }
        if (arrival.getHeartbeat() != null) {
            beats.add(new Beat(key, now, arrival.getHeartbeat()));
        }
    }

    @Override
    public void send(String key, QueueReport report) {
        reports.add(report);
    }

    @Override
    public void flush() {}

    @Override
    public boolean flush(Duration patience) {
        return !brokerAway;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(now);
    }
}
