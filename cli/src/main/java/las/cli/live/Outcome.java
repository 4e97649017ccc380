package las.cli.live;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * What one pool did.
 *
 * @param waitMillis of each record in the order of sending; {@link Waits#NOT_SERVED} for one that was never done
 * @param lastWorkers the size of the pool when the demo ended
 */
record Outcome(List<Long> waitMillis, double workerSeconds, int peakWorkers, int lastWorkers) {
    long unserved() {
        return waitMillis.size() - served().count();
    }

    /** With those never served: the demo does not end before their promise has run out. */
    long late(Duration promise) {
        return waitMillis.size() - servedWithin(promise.toMillis());
    }

    long servedWithin(long millis) {
        return served().filter(wait -> wait <= millis).count();
    }

    /** Among those served. */
    OptionalLong medianMillis() {
        return served().sorted().skip(served().count() / 2).findFirst();
    }

    OptionalLong longestMillis() {
        return served().max();
    }

    private LongStream served() {
        return waitMillis.stream().mapToLong(Long::longValue).filter(wait -> wait != Waits.NOT_SERVED);
    }
}
