package las.producer;

import java.time.Duration;
import las.avro.JobArrival;
import las.avro.QueueReport;

/** Where a live source writes. */
public interface Sink {
    void send(String key, JobArrival arrival);

    void send(String key, QueueReport report);

    /** Returns once everything sent so far is acknowledged. */
    void flush();

    /** Like {@link #flush()}, but gives up after {@code patience} and returns false. */
    boolean flush(Duration patience);
}
