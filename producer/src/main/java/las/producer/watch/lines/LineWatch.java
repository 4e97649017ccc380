package las.producer.watch.lines;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import las.core.BadInputException;
import las.producer.KeyFlood;
import las.producer.Pipe;
import las.producer.Problems;
import las.producer.watch.Reporter;
import las.traces.read.Source;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Measures queues from the JSON lines of a feeder. Heartbeats go out only with lines, so one that hangs is silent. */
public final class LineWatch {
    private static final String NAME = Source.name(Source.STANDARD_INPUT);

    /** A line from further ahead would make all that follow it look old. */
    private static final Duration MAX_AHEAD = Duration.ofSeconds(30);

    private static final int ROOM_EVERY_MILLIS = 1000;

    private final QueueLine.Parser parser;
    private final @Nullable Duration silence;
    private final Reporter reporter;
    private final InstantSource clock;
    private final Problems problems;
    private final KeyFlood flood;
    private final Map<String, FedQueue> queues = new HashMap<>();
    private long read;
    private long skipped;
    private long madeRoomAtMillis;

    /** {@code key} is that of a line with none. {@code silence} is the lease; null to fit it to the pace of the lines. */
    public LineWatch(
            String key, @Nullable Duration silence, Reporter reporter, InstantSource clock, Problems problems) {
        parser = new QueueLine.Parser(key);
        this.silence = silence;
        this.reporter = reporter;
        this.clock = clock;
        this.problems = problems;
        flood = new KeyFlood(problems::tellAnyway, "Give the lines a \"key\" with few values, or none and pass --key.");
    }

    /** Reads until the pipe ends or {@code stop} holds. */
    public void follow(Pipe pipe, BooleanSupplier stop) throws InterruptedException {
        byte[] buffer = new byte[LineSplitter.MAX_LINE_BYTES + 2];
        LineSplitter splitter = new LineSplitter(new byte[] {'\n'}, 1, null);
        int end = 0;
        try {
            for (boolean last = false; !last && !stop.getAsBoolean(); ) {
                int count = pipe.read(buffer, end, buffer.length - end);
                last = count < 0;
                end += Math.max(0, count);
                int rest = splitter.split(buffer, 0, end, last, this::take);
                System.arraycopy(buffer, rest, buffer, 0, end - rest);
                end -= rest;
                flush();
            }
        } catch (IOException e) {
            throw Source.failure(Source.STANDARD_INPUT, e);
        }
        finish();
        if (read == 0 && skipped > 0) {
            throw new BadInputException(NAME + ": none of its " + skipped + " lines could be used. Check the feeder.");
        }
    }

    void add(String text) throws Unreadable {
        QueueLine line = parser.parse(text);
        long now = clock.millis();
        if (line.timeMillis() != null && line.timeMillis() > now + MAX_AHEAD.toMillis()) {
            throw new Unreadable("its time, " + Instant.ofEpochMilli(line.timeMillis())
                    + ", lies in the future. Check the feeder's clock and zone");
        }
        if (queues.size() >= Reporter.MAX_KEYS && !queues.containsKey(line.key()) && !makeRoom(now)) {
            throw new Unreadable(
                    "its key is past the limit of " + Reporter.MAX_KEYS + " keys. End some with \"end\": true");
        }
        queues.computeIfAbsent(line.key(), key -> new FedQueue(key, silence, reporter))
                .add(line, now);
        flood.count(queues.size());
    }

    void flush() {
        long now = clock.millis();
        queues.values().forEach(queue -> queue.send(now));
        reporter.flush();
    }

    void finish() {
        long now = clock.millis();
        queues.values().forEach(queue -> queue.finish(now));
        reporter.flush();
    }

    private void take(Line line) {
        try {
            if (line.tooLong) {
                throw new Unreadable("it is longer than the limit of 1 MiB");
            }
            if (!line.isBlank()) {
                add(line.text());
                read++;
            }
        } catch (Unreadable e) {
            skipped++;
            problems.tell("line " + line.number, NAME + ":" + line.number + ": skipped: " + e.getMessage() + ".");
        }
    }

    private boolean makeRoom(long nowMillis) {
        if (Math.abs(nowMillis - madeRoomAtMillis) >= ROOM_EVERY_MILLIS) {
            madeRoomAtMillis = nowMillis;
            queues.entrySet().removeIf(queue -> {
                boolean over = queue.getValue().isOver(nowMillis);
                if (over) {
                    reporter.forget(queue.getKey());
                }
                return over;
            });
        }
        return queues.size() < Reporter.MAX_KEYS;
    }
}
