package las.producer.tail;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.producer.Heartbeats;
import las.producer.OnExit;
import las.producer.Pipe;
import las.producer.Problems;
import las.producer.Sink;
import las.traces.parse.LogParser;
import las.traces.read.ReadOptions;
import las.traces.read.Source;

/**
 * Publishes the requests of growing logs as live arrivals.
 *
 * <p>Each <i>round</i> reads what is new, up to a bound, sends it, waits for the broker, and only then stores the
 * positions. So nothing is lost, and a crash repeats at most that one round.
 *
 * <p>It sends heartbeats for as long as it would see a request if one came, so a quiet log is not a silent source.
 */
public final class Tail {
    private static final int POLL_MILLIS = 100;

    /** A log may be absent for this long in the middle of a rotation. */
    private static final int ROTATION_MILLIS = 1000;

    private final ReadOptions options;
    private final Sink sink;
    private final InstantSource clock;
    private final Problems problems;
    private final LiveKeys keys;
    private final Consumer<String> notes;
    private final Batch batch = new Batch();
    private long readableAtMillis;

    public Tail(ReadOptions options, Sink sink, Heartbeats heartbeats, InstantSource clock, Consumer<String> notes) {
        this.options = options;
        this.sink = sink;
        this.clock = clock;
        this.notes = notes;
        problems = new Problems(notes, clock);
        keys = new LiveKeys(heartbeats, clock, LogParser.readsKeys(options) ? null : options.key(), notes);
    }

    /** Follows the logs until {@code stop} holds between two rounds. {@code fromStart} applies to a first run only. */
    public void follow(LogNames names, PositionPlace place, boolean fromStart, OnExit onExit, BooleanSupplier stop)
            throws InterruptedException {
        try (PositionFile positions = new PositionFile(place.file());
                LogSet logs = new LogSet(names, place, options, clock, notes)) {
            try (EarlierRuns earlier = new EarlierRuns(names)) {
                Optional<Positions> stored = earlier.merge(positions.load(), place);
                if (stored.isPresent()) {
                    logs.resume(stored.get(), fromStart);
                } else {
                    logs.begin(fromStart);
                }
                positions.save(logs.positions());
                keys.resume(KeyFile.beside(place.file()), earlier.keyFiles());
                earlier.removeTakenOver();
            }
            Positions saved = logs.positions();
            while (!stop.getAsBoolean()) {
                boolean more = logs.poll(batch);
                Positions reached = logs.positions();
                if (!batch.isEmpty() || reached.hasMovedFrom(saved)) {
                    publish();
                    positions.save(reached);
                    saved = reached;
                }
                beat(names.label(), logs.blindness());
                if (!more) {
                    Thread.sleep(POLL_MILLIS);
                }
            }
            positions.save(logs.positions());
            keys.finish(onExit, notes);
        } catch (IOException e) {
            throw new BadInputException(
                    names.label() + ": cannot follow it (" + e + "). Check the rights to it and to " + place.file()
                            + ".",
                    e);
        }
    }

    /**
     * Follows a pipe until it closes or {@code stop} holds. There is no position to store, but keys that come from the log
     * are kept beside {@code positionFile} where that is possible.
     */
    public void follow(Pipe pipe, Path positionFile, OnExit atEnd, OnExit onStop, BooleanSupplier stop)
            throws InterruptedException {
        try (Closeable unused = keepKeys(positionFile)) {
            read(pipe, atEnd, onStop, stop);
        } catch (IOException e) {
            throw new BadInputException(
                    Source.name(Source.STANDARD_INPUT) + ": cannot follow it (" + e.getMessage()
                            + "). Check the pipe, and the rights to " + positionFile + ".",
                    e);
        }
    }

    /** Returns the lock on the stored keys. A pipe needs no files to work, so it goes on without them. */
    private Closeable keepKeys(Path positionFile) throws IOException {
        PositionFile lock = null;
        try {
            if (LogParser.readsKeys(options)) {
                lock = new PositionFile(positionFile);
                keys.resume(KeyFile.beside(positionFile), List.of());
            }
        } catch (IOException | BadInputException e) {
            notes.accept(
                    "Cannot keep this run's keys beside " + positionFile + ", so after a restart each stays silent"
                            + " until its next request. Give each pipe a --source-name of its own, or a --position-file that it may write.");
        }
        return lock == null ? () -> {} : lock::close;
    }

    private void read(Pipe pipe, OnExit atEnd, OnExit onStop, BooleanSupplier stop)
            throws IOException, InterruptedException {
        String name = Source.name(Source.STANDARD_INPUT);
        LiveParser parsers = new LiveParser(options, notes);
        FruitlessReads fruitless = new FruitlessReads();
        Optional<LogParser> parser = Optional.empty();
        byte[] buffer = new byte[LogParser.MIN_BUFFER_BYTES];
        int end = 0;
        boolean last = false;
        while (!last && !stop.getAsBoolean()) {
            beat(
                    name,
                    fruitless.areTooMany(clock.millis()) ? Optional.of(Blindness.noRequests(name)) : Optional.empty());
            int count = pipe.read(buffer, end, buffer.length - end);
            last = count < 0;
            end += Math.max(0, count);
            if (parser.isEmpty() && count != 0) {
                try {
                    parser = last
                            ? Optional.of(parsers.detectWhole(name, buffer, end))
                            : parsers.detect(name, buffer, end);
                } catch (BadInputException e) {
                    if (last) {
                        keys.finish(Pipe.endedByItself(stop) ? atEnd : onStop, notes);
                    }
                    throw e;
                }
            }
            if (count != 0 && (parser.isPresent() || end == buffer.length)) {
                // A full buffer that shows no request holds only messages.
                int rest = parser.isPresent()
                        ? parser.get().parse(buffer, 0, end, last, batch)
                        : LiveParser.wholeLines(buffer, end);
                if (last) {
                    parser.orElseThrow().finish(batch);
                }
                System.arraycopy(buffer, rest, buffer, 0, end - rest);
                end -= rest;
                if (rest > 0) {
                    fruitless.add(!batch.isEmpty(), clock.millis());
                }
                publish();
            }
        }
        keys.finish(last && Pipe.endedByItself(stop) ? atEnd : onStop, notes);
        if (last) {
            parser.ifPresent(LogParser::checkMostlyReadable);
        }
    }

    private void publish() throws IOException {
        keys.send(batch);
        sink.flush();
    }

    private void beat(String name, Optional<Blindness> blindness) throws IOException {
        String subject = "log";
        if (blindness.filter(Blindness::passing).isEmpty()) {
            readableAtMillis = clock.millis();
        } else if (clock.millis() - readableAtMillis <= ROTATION_MILLIS) {
            blindness = Optional.empty();
        }
        if (blindness.isPresent()) {
            problems.tell(
                    subject,
                    blindness.get().cause() + ", so no heartbeats are sent. "
                            + blindness.get().wayOut());
        } else {
            problems.solved(subject, name + ": sending heartbeats again.");
            keys.beat();
            sink.flush();
            keys.tidy();
        }
    }
}
