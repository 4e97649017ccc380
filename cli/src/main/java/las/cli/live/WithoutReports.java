package las.cli.live;

import java.time.Duration;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.producer.Sink;

/** Passes on a watch's arrivals and drops its reports, so that the scheduler has to assume that its commands are done. */
record WithoutReports(Sink sink) implements Sink {
    @Override
    public void send(String key, JobArrival arrival) {
        sink.send(key, arrival);
    }

    @Override
    public void send(String key, QueueReport report) {}

    @Override
    public void flush() {
        sink.flush();
    }

    @Override
    public boolean flush(Duration patience) {
        return sink.flush(patience);
    }
}
