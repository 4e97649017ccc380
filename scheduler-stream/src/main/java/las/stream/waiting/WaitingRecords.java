package las.stream.waiting;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import las.core.Durations;
import las.schemas.SchemaAwaited;
import las.schemas.Topics;
import las.stream.monitoring.SchemaWaits;
import las.stream.output.DeadLetters;
import las.stream.output.InputRecord;
import las.stream.output.Rejected;
import las.stream.state.KeyStates;
import las.stream.state.WaitingPages;
import las.stream.waiting.Line.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The records of one partition that wait for their schema. They are in the store, so they are committed with the offsets
 * that have passed them.
 *
 * <p>The records of one key and one schema keep their order. A key's live records of other schemas go ahead, since a step
 * adds its work up in any order. An arrival of a replay closes steps, so it waits for its <em>turn</em>: until the key has
 * no earlier arrival or prediction waiting. A replay's commands are thus those of an undisturbed run.
 *
 * <p>While arrivals or queue reports of a key wait, its work is unknown, and its live commands are valid for no time.
 */
public final class WaitingRecords {
    /** One record that we may never read must not hold its key at the fallback for long. */
    private static final Duration REFUSAL_LASTS = Duration.ofHours(1);

    private static final Duration OUTAGE_LASTS = Duration.ofDays(1);
    private static final Duration LONGEST_TURN = Duration.ofMillis(20);

    /** More than one, so that a line shrinks however fast new records join it. */
    private static final int TAKEN_PER_RECORD = 4;

    /** A record's value, ready for its key's state. */
    public interface Decoded {
        default boolean isOfReplay() {
            return false;
        }

        void apply(long nowMillis) throws Rejected;
    }

    /** Decodes a record, or throws {@link SchemaAwaited}. */
    public interface Decoder {
        Decoded decode(String key, InputRecord record, long readMillis) throws Rejected;
    }

    private final Topics topics;
    private final WaitingPages pages;
    private final Decoder decoder;
    private final KeyStates states;
    private final DeadLetters deadLetters;
    private final WaitingNews news;
    private final Lines lines = new Lines();
    private long nextNumber;

    /** Whether a record has left a line since those that wait for their turn were last looked through. */
    private boolean turnsMayHaveCome = true;

    public WaitingRecords(
            Topics topics,
            WaitingPages pages,
            Decoder decoder,
            KeyStates states,
            DeadLetters deadLetters,
            SchemaWaits waits) {
        this.topics = topics;
        this.pages = pages;
        this.decoder = decoder;
        this.states = states;
        this.deadLetters = deadLetters;
        news = new WaitingNews(waits);
        pages.forEach((key, page) -> {
            join(new Line.Name(page.record().originalTopic(), page.schema()), entryOf(key, page));
            nextNumber = Math.max(nextNumber, page.number() + 1);
        });
    }

    /** Hands a new record to its key's state, or makes it wait. */
    public void accept(String key, InputRecord record, long nowMillis) throws Rejected {
        Decoded decoded;
        try {
            decoded = decoder.decode(key, record, nowMillis);
        } catch (SchemaAwaited awaited) {
            store(key, record, awaited.schema(), awaited, nowMillis).awaited = awaited;
            return;
        }
        String behind = lines.isEmpty() ? null : lineAhead(key, record, decoded, nowMillis);
        if (behind == null) {
            decoded.apply(nowMillis);
        } else {
            store(key, record, behind, null, nowMillis);
        }
    }

    /** The schema of the line that a decoded record has to join, if any. */
    private @Nullable String lineAhead(String key, InputRecord record, Decoded decoded, long nowMillis) {
        for (Line line : lines.of(key)) {
            for (int i = 0; i < TAKEN_PER_RECORD && takeFirst(line, key, nowMillis); i++) {}
        }
        if (decoded.isOfReplay()) {
            return hasEarlier(key, nextNumber, record.bytes().timestamp()) ? Line.TURN : null;
        }
        // A line whose schema has come may be that of this record.
        return lines.of(key).stream()
                .filter(line -> line.awaited == null && !line.waitsForTurn())
                .filter(line -> line.name.topic().equals(record.originalTopic()))
                .map(line -> line.name.schema())
                .findFirst()
                .orElse(null);
    }

    /** Takes up records whose schema or turn has come, and gives up on those that have waited too long. */
    public void takeTurn(long nowMillis) {
        if (!lines.isEmpty()) {
            long end = System.nanoTime() + LONGEST_TURN.toNanos();
            BooleanSupplier hasTime = () -> System.nanoTime() - end < 0;
            for (Line line : lines.all()) {
                if (line.waitsForTurn()) {
                    takeThoseInTurn(line, hasTime, nowMillis);
                } else {
                    while (line.records() > 0
                            && takeFirst(line, line.first().key(), nowMillis)
                            && hasTime.getAsBoolean()) {}
                    giveUpOnOld(line, hasTime, nowMillis);
                }
            }
        }
        news.tell(lines);
    }

    public void close() {
        news.close();
    }

    private void takeThoseInTurn(Line line, BooleanSupplier hasTime, long nowMillis) {
        if (turnsMayHaveCome) {
            turnsMayHaveCome = false;
            for (String key : line.firsts().map(Entry::key).toList()) {
                while (takeFirst(line, key, nowMillis)) {
                    if (!hasTime.getAsBoolean()) {
                        return;
                    }
                }
            }
        }
    }

    /** Returns whether the first record of {@code key} has left the line. */
    private boolean takeFirst(Line line, String key, long nowMillis) {
        Entry entry = line.firstOf(key);
        if (entry == null
                || !line.isDue()
                || (line.waitsForTurn() && hasEarlier(key, entry.number(), entry.sentMillis()))) {
            return false;
        }
        InputRecord record = pages.read(key, entry.number()).record();
        try {
            line.awaited = null;
            Decoded decoded = decoder.decode(key, record, entry.readMillis());
            if (decoded.isOfReplay() && hasEarlier(key, entry.number(), entry.sentMillis())) {
                move(line, entry, Line.TURN);
                return true;
            }
            decoded.apply(nowMillis);
        } catch (SchemaAwaited awaited) {
            boolean moves = !awaited.schema().equals(line.name.schema());
            (moves ? move(line, entry, awaited.schema()) : line).awaited = awaited;
            return moves;
        } catch (Rejected rejected) {
            deadLetters.send(record, rejected, nowMillis);
        }
        erase(line, entry);
        return true;
    }

    /** Whether the key has a waiting arrival that was read before this one, or a prediction read or sent before. */
    private boolean hasEarlier(String key, long number, long sentMillis) {
        for (Line line : lines.of(key)) {
            Entry first = Objects.requireNonNull(line.firstOf(key));
            if (line.name.topic().equals(topics.predictions())
                    ? first.number() < number || first.sentMillis() <= sentMillis
                    : first.number() < number && line.name.topic().equals(topics.arrivals())) {
                return true;
            }
        }
        return false;
    }

    private void giveUpOnOld(Line line, BooleanSupplier hasTime, long nowMillis) {
        SchemaAwaited awaited = line.awaited;
        if (awaited == null || !awaited.isFault()) {
            return;
        }
        Duration longest = awaited.isRefusal() ? REFUSAL_LASTS : OUTAGE_LASTS;
        long since = nowMillis - longest.toMillis();
        for (String key : line.keysWaitingSince(since)) {
            for (Entry entry = line.firstOf(key);
                    entry != null && entry.readMillis() < since;
                    entry = line.firstOf(key)) {
                InputRecord record = pages.read(key, entry.number()).record();
                deadLetters.send(
                        record, givenUp("it has waited for " + Durations.format(longest), record, awaited), nowMillis);
                erase(line, entry);
                if (!hasTime.getAsBoolean()) {
                    return;
                }
            }
        }
    }

    private Line store(String key, InputRecord record, String schema, @Nullable SchemaAwaited awaited, long nowMillis)
            throws Rejected {
        WaitingPages.Page page = new WaitingPages.Page(nextNumber++, record, schema, nowMillis);
        Line.Name name = new Line.Name(record.originalTopic(), schema);
        Entry entry = entryOf(key, page);
        Optional<String> bound = lines.boundAgainst(name, entry);
        if (bound.isPresent()) {
            throw givenUp("it cannot wait, since its partition holds " + bound.get() + " already", record, awaited);
        }
        pages.put(key, page);
        return join(name, entry);
    }

    private static Rejected givenUp(String why, InputRecord record, @Nullable SchemaAwaited awaited) {
        String need = awaited == null
                ? "it comes after records of its key that wait for their schema, and " + why
                : "it needs schema " + awaited.schema() + ", and " + why + ": " + awaited.getMessage();
        return new Rejected(
                Rejected.Reason.SCHEMA_UNAVAILABLE,
                need + ". Once the schema can be read, write this key, value and headers to " + record.originalTopic()
                        + " again.");
    }

    private static Entry entryOf(String key, WaitingPages.Page page) {
        InputRecord record = page.record();
        return new Entry(key, page.number(), record.bytes().timestamp(), page.readMillis(), record.size());
    }

    private Line join(Line.Name name, Entry entry) {
        Line line = lines.add(name, entry);
        tellState(entry.key());
        return line;
    }

    /** The stored page keeps its schema, so after a restart the record is moved again. */
    private Line move(Line from, Entry entry, String schema) {
        leave(from, entry);
        return join(new Line.Name(from.name.topic(), schema), entry);
    }

    private void erase(Line line, Entry entry) {
        pages.remove(entry.key(), entry.number());
        leave(line, entry);
    }

    private void leave(Line line, Entry entry) {
        lines.remove(line, entry);
        turnsMayHaveCome = true;
        tellState(entry.key());
        if (line.records() == 0) {
            news.ended(line);
        }
    }

    private void tellState(String key) {
        states.awaitSchema(
                key,
                lines.of(key).stream()
                        .filter(line ->
                                !line.waitsForTurn() && !line.name.topic().equals(topics.predictions()))
                        .map(line -> line.name.schema())
                        .findFirst()
                        .orElse(null));
    }
}
