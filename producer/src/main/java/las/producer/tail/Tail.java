package las.producer.tail;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.producer.Publisher;
import las.traces.parse.LogParser;
import las.traces.read.ReadOptions;
import las.traces.read.Source;

/**
 * Publishes the requests of a growing log as live arrivals.
 *
 * <p>It reads a chunk of at most 1 MiB, sends it, waits for the broker, and only then stores its position. So nothing is
 * lost, and a crash repeats at most that one chunk.
 */
public final class Tail {
    private static final int POLL_MILLIS = 100;

    private final ReadOptions options;
    private final Publisher publisher;
    private final Consumer<String> notes;
    private final Batch batch = new Batch();

    public Tail(ReadOptions options, Publisher publisher, Consumer<String> notes) {
        this.options = options;
        this.publisher = publisher;
        this.notes = notes;
    }

    /** Follows {@code file} until {@code stop} holds between two chunks. {@code fromStart} applies to a first run only. */
    public void follow(Path file, Path positionFile, boolean fromStart, BooleanSupplier stop)
            throws InterruptedException {
        try (PositionFile positions = new PositionFile(positionFile);
                RotatingLog log = new RotatingLog(file, options, Clock.systemUTC(), notes)) {
            Optional<Position> stored = positions.load();
            if (stored.isPresent()) {
                log.resume(stored.get());
                notes.accept(file + ": resuming from " + positionFile + ".");
            } else {
                Source.check(file.toString());
                log.begin(fromStart);
                positions.save(log.position());
                notes.accept(file + ": starting at its "
                        + (fromStart ? "start." : "end; --from-start sends the old lines too."));
            }
            Position saved = log.position();
            while (!stop.getAsBoolean()) {
                boolean more = poll(log, file);
                Position reached = log.position();
                if (!reached.open().equals(saved.open())) {
                    publish();
                    positions.save(reached);
                    saved = reached;
                }
                if (!more) {
                    Thread.sleep(POLL_MILLIS);
                }
            }
        } catch (IOException e) {
            throw new BadInputException(
                    file + ": cannot follow it (" + e + "). Check the rights to it and to " + positionFile + ".", e);
        }
    }

    private boolean poll(RotatingLog log, Path file) throws IOException {
        try {
            return log.poll(batch);
        } catch (FileNotFoundException e) {
            // A rotation moved a file between our finding and our opening it; the next poll finds it again.
            if (String.valueOf(e.getMessage()).contains("Permission denied") && Files.exists(file)) {
                throw e;
            }
            return false;
        }
    }

    /** Follows a pipe until it closes. There is no position to store. */
    public void follow(InputStream in) {
        String name = Source.name(Source.STANDARD_INPUT);
        LiveParser parsers = new LiveParser(options, notes);
        Optional<LogParser> parser = Optional.empty();
        byte[] buffer = new byte[LogParser.MIN_BUFFER_BYTES];
        int end = 0;
        try {
            for (boolean last = false; !last; ) {
                int count = in.read(buffer, end, buffer.length - end);
                last = count < 0;
                end += Math.max(0, count);
                if (parser.isEmpty()) {
                    parser = last
                            ? LogParser.detect(name, buffer, end, true, options, notes)
                            : parsers.detect(name, buffer, end);
                }
                int rest = parser.isPresent() ? parser.get().parse(buffer, 0, end, last, batch) : 0;
                System.arraycopy(buffer, rest, buffer, 0, end - rest);
                end -= rest;
                publish();
            }
            parser.ifPresent(LogParser::checkMostlyReadable);
        } catch (IOException e) {
            throw new BadInputException(name + ": cannot read it (" + e.getMessage() + "). Check the pipe.", e);
        }
    }

    private void publish() {
        batch.drain(publisher::send);
        publisher.flush();
    }
}
