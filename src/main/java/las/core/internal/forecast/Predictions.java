package las.core.internal.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import las.core.BadInputException;
import las.core.Prediction;
import las.core.Series;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * The prediction updates of one key.
 *
 * <p>An update is <em>pending</em> until a step starts at or after its issue time, and then takes over every step that
 * it covers from the updates issued before it. So the order in which updates are added matters only among those with
 * the same issue time. Each is saved once, as a page of its own, and dropped when no step to come is left to it.
 */
public final class Predictions {
    /** Bounds the memory that one key's forecaster can take. */
    static final int MAX_HELD_STEPS = 20_000_000;

    private static final Comparator<Update> BY_AGE = Comparator.comparing(
                    (Update update) -> update.prediction.issuedAt())
            .thenComparingLong(u -> u.number);

    private static final class Update {
        final long number;
        final Prediction prediction;
        int spans;

        Update(long number, Prediction prediction) {
            this.number = number;
            this.prediction = prediction;
        }
    }

    /** Steps from the map's key up to {@code end} that one update owns. Spans do not overlap. */
    private record Span(long end, Update owner) {}

    private final PriorityQueue<Update> pending = new PriorityQueue<>(1, BY_AGE);
    private final NavigableMap<Long, Span> spans = new TreeMap<>();
    private final NavigableMap<Long, Update> held = new TreeMap<>();
    private final List<Long> droppedSinceSave = new ArrayList<>();
    private long nextNumber;
    private long savedBelow;
    private long heldSteps;

    public void add(Prediction prediction) {
        if (heldSteps + prediction.work().length() > MAX_HELD_STEPS) {
            throw new BadInputException("this key already holds predictions for " + heldSteps
                    + " steps, and the limit is " + MAX_HELD_STEPS + ". Predict less far ahead.");
        }
        hold(new Update(nextNumber++, prediction));
    }

    public List<Prediction> all() {
        return held.values().stream().map(update -> update.prediction).toList();
    }

    /** Makes {@code step}, which begins at {@code start}, the current step. */
    void advanceTo(long step, Instant start) {
        while (!pending.isEmpty() && !pending.element().prediction.issuedAt().isAfter(start)) {
            apply(pending.remove());
        }
        while (!spans.isEmpty() && spans.firstEntry().getValue().end() <= step) {
            release(spans.pollFirstEntry().getValue().owner());
        }
    }

    /** Whether an update owns the current step or a later one. */
    boolean anyInForce() {
        return !spans.isEmpty();
    }

    /** The update that owns {@code step}, if any does. */
    @Nullable
    Prediction covering(long step) {
        Map.Entry<Long, Span> span = spans.floorEntry(step);
        return span == null || span.getValue().end() <= step
                ? null
                : span.getValue().owner().prediction;
    }

    /** Overwrites the values of the steps that are covered; {@code into[0]} belongs to {@code step}. */
    void overlay(long step, double[] into) {
        if (spans.isEmpty()) {
            return;
        }
        for (Map.Entry<Long, Span> span : spans.headMap(step + into.length).entrySet()) {
            long from = Math.max(step, span.getKey());
            long to = Math.min(step + into.length, span.getValue().end());
            Series work = span.getValue().owner().prediction.work();
            for (long covered = from; covered < to; covered++) {
                into[(int) (covered - step)] = work.at(covered);
            }
        }
    }

    /** How many steps in a row are covered from {@code step} on, counting no further than {@code most}. */
    public int run(long step, int most) {
        if (spans.isEmpty()) {
            return 0;
        }
        long end = step;
        for (Map.Entry<Long, Span> span : spans.entrySet()) {
            if (span.getKey() > end || end - step >= most) {
                break;
            }
            end = Math.max(end, span.getValue().end());
        }
        return (int) Math.min(end - step, most);
    }

    private void apply(Update update) {
        long from = update.prediction.work().firstStep();
        long to = update.prediction.work().endStep();
        cutAt(from);
        cutAt(to);
        // Counts as a span until the end, so that an update that wins no step is dropped like any other.
        update.spans++;
        long free = from;
        for (long start : List.copyOf(spans.subMap(from, to).keySet())) {
            Span span = Objects.requireNonNull(spans.get(start));
            if (BY_AGE.compare(span.owner(), update) < 0) {
                spans.remove(start);
                release(span.owner());
            } else {
                own(free, start, update);
                free = span.end();
            }
        }
        own(free, to, update);
        release(update);
    }

    private void cutAt(long step) {
        Map.Entry<Long, Span> before = spans.lowerEntry(step);
        if (before != null && before.getValue().end() > step) {
            spans.put(before.getKey(), new Span(step, before.getValue().owner()));
            own(step, before.getValue().end(), before.getValue().owner());
        }
    }

    private void own(long from, long to, Update update) {
        if (from < to) {
            spans.put(from, new Span(to, update));
            update.spans++;
        }
    }

    private void hold(Update update) {
        pending.add(update);
        held.put(update.number, update);
        heldSteps += update.prediction.work().length();
    }

    private void release(Update update) {
        if (--update.spans == 0) {
            held.remove(update.number);
            heldSteps -= update.prediction.work().length();
            if (update.number < savedBelow) {
                droppedSinceSave.add(update.number);
            }
        }
    }

    public void save(StateWriter out) {
        droppedSinceSave.forEach(number -> out.drop(PageKind.PREDICTION.id(number)));
        droppedSinceSave.clear();
        for (Update update :
                held.tailMap(out.writesEverything() ? 0 : savedBelow).values()) {
            Prediction prediction = update.prediction;
            Instant issuedAt = prediction.issuedAt();
            long seconds = issuedAt.getEpochSecond();
            int nanos = issuedAt.getNano();
            out.page(
                    PageKind.PREDICTION.id(update.number),
                    true,
                    page -> page.putLong(update.number)
                            .putLong(seconds)
                            .putInt(nanos)
                            .putLong(prediction.work().firstStep())
                            .putDoubles(prediction.work().toArray()));
        }
        savedBelow = nextNumber;
    }

    /** Every update comes back as pending; the next step applies again those that were in force. */
    public void restore(StateReader in) {
        for (StateReader page : in.pages(PageKind.PREDICTION)) {
            long number = page.getLong();
            Instant issuedAt = Instant.ofEpochSecond(page.getLong(), page.getInt());
            hold(new Update(number, new Prediction(issuedAt, Series.of(page.getLong(), page.getDoubles()))));
            nextNumber = number + 1;
        }
        savedBelow = nextNumber;
    }
}
