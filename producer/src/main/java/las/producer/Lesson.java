package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import las.avro.JobArrival;
import las.avro.LessonPart;
import las.avro.ReplayMark;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Series;
import las.traces.Trace;

/**
 * Publishes a trace for its live keys to learn from, many steps to a record.
 *
 * <p>Each record is also a replay's arrival of no work, which is all that a scheduler of 0.1.0 sees of it.
 */
public final class Lesson {
    public static final int MAX_KEYS = 10_000;
    public static final long MAX_STEPS = 100_000_000;

    private static final int STEPS_PER_PART = 10_000;

    /** Live arrivals share the topic, so parts are sent slower than a scheduler learns them. */
    private static final long NANOS_PER_STEP = 2_000;

    private static final long NANOS_PER_PART = 2_000_000;

    /** The steps of one key that are sent: those from {@code work}'s first up to {@code endStep}. */
    public record Span(Series work, long endStep) {
        public long steps() {
            return endStep - work.firstStep();
        }
    }

    private final SortedMap<String, Span> spans = new TreeMap<>();
    private final long stepMillis;
    private final Instant now;

    /** A step that has not ended by {@code now} is left out, since the log can hold only some of its work. */
    public Lesson(Trace trace, Instant now) {
        this.now = now;
        stepMillis = trace.step().toMillis();
        if (!trace.hasTimes()) {
            throw new BadInputException(
                    "the input has no times, so it says nothing of days and weeks. Name them with --time-field.");
        }
        Instant last = Instant.ofEpochMilli((trace.endStep() - 1) * stepMillis);
        if (last.isAfter(now.plus(Duration.ofMinutes(1)))) {
            throw new BadInputException("the input runs until " + last + ", which is in the future. Check --zone.");
        }
        for (String key : trace.keys()) {
            Series work = trace.work(key);
            Span span = new Span(work, Math.min(work.endStep(), now.toEpochMilli() / stepMillis));
            if (span.steps() > 0) {
                spans.put(key, span);
            }
        }
        if (spans.isEmpty()) {
            throw new BadInputException("the input has no step of " + Durations.format(trace.step())
                    + " that has ended, so there is nothing to learn. Give older logs too.");
        }
        if (spans.size() > MAX_KEYS || steps() > MAX_STEPS) {
            throw new BadInputException("the input has " + spans.size() + " keys with " + steps()
                    + " steps in all, and the limits are " + MAX_KEYS + " and " + MAX_STEPS
                    + ". Check --key-field, or give only the last few weeks.");
        }
    }

    public SortedMap<String, Span> spans() {
        return spans;
    }

    /** Of all keys. */
    public long steps() {
        return spans.values().stream().mapToLong(Span::steps).sum();
    }

    /** Sends everything and waits for the broker. {@code progress} takes the number of steps sent so far. */
    public void send(Sink sink, LongConsumer progress) throws InterruptedException {
        long sent = 0;
        for (var entry : spans.entrySet()) {
            Span span = entry.getValue();
            long from = span.work().firstStep();
            for (int index = 0; from < span.endStep(); index++) {
                long to = Math.min(span.endStep(), from + STEPS_PER_PART);
                List<Double> work =
                        LongStream.range(from, to).mapToObj(span.work()::at).toList();
                LessonPart part = new LessonPart(index, from, work);
                ReplayMark mark = new ReplayMark(now.toEpochMilli(), stepMillis, 0L, to == span.endStep(), part);
                sink.send(entry.getKey(), new JobArrival(now, 0.0, null, mark));
                sent += work.size();
                progress.accept(sent);
                TimeUnit.NANOSECONDS.sleep(NANOS_PER_PART + NANOS_PER_STEP * work.size());
                from = to;
            }
        }
        sink.flush();
    }
}
