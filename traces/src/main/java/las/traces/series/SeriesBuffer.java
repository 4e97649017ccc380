package las.traces.series;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Values;

/**
 * Holds the rows of one file's series, since what a row stands for shows only beside the others, in any order.
 *
 * <p>Counts are let go in batches, so there may be any number of them. Rates and running totals are held to the end.
 */
public final class SeriesBuffer {
    private static final int BATCH_ROWS = 500_000;
    private static final int MAX_ROWS = 10_000_000;
    private static final int MAX_SERIES = 200_000;

    /** Rows that a batch leaves for the next, so that the last one has enough to show its spacing. */
    private static final int CARRIED_ROWS = 1000;

    private record Id(String key, String labels) {}

    private record Row(Measure measure, Id id, long time, double value, long line) {}

    private final String file;
    private final ReadOptions options;
    private final Requests requests;
    private final Consumer<Note> notes;
    private final Map<Measure, Map<Id, Rows>> series = new LinkedHashMap<>();
    private final List<Row> carried = new ArrayList<>();
    private int rows;
    private int seriesCount;
    private boolean heldToEnd;
    private boolean steady;

    public SeriesBuffer(String file, ReadOptions options, Requests requests, Consumer<Note> notes) {
        this.file = file;
        this.options = options;
        this.requests = requests;
        this.notes = notes;
    }

    /** {@code labels} tells apart the series of one key. {@code value} is NaN for a row that has none. */
    public void add(Measure measure, String key, String labels, long timeMillis, double value, long line) {
        Row row = new Row(measure, new Id(key, labels), timeMillis, value, line);
        if (heldToEnd || (rows < BATCH_ROWS && seriesCount < MAX_SERIES)) {
            hold(row);
            return;
        }
        carried.add(row);
        if (carried.size() == CARRIED_ROWS) {
            List<Conversion> conversions = conversions();
            heldToEnd = conversions.stream()
                    .anyMatch(each -> each.values() == Values.RATE || each.values() == Values.COUNTER);
            if (!heldToEnd) {
                release(conversions);
            }
            holdCarried();
        }
    }

    /** Hands on the work of all rows that are still held. */
    public void finish() {
        holdCarried();
        release(conversions());
    }

    /** Whether the rows came so steadily that a long time with none is suspect. */
    public boolean wasSteady() {
        return steady;
    }

    private void holdCarried() {
        carried.forEach(this::hold);
        carried.clear();
    }

    private void hold(Row row) {
        Rows held = series.computeIfAbsent(row.measure(), unused -> new LinkedHashMap<>())
                .computeIfAbsent(row.id(), id -> new Rows(id.key()));
        seriesCount += held.size == 0 ? 1 : 0;
        held.add(row.time(), row.value(), row.line());
        if (++rows > MAX_ROWS || (heldToEnd && seriesCount > MAX_SERIES)) {
            throw new BadInputException(file + ":" + row.line() + ": rates and running totals pass the limit of "
                    + MAX_ROWS + " rows or " + MAX_SERIES + " series in a file. Split it, or export fewer series.");
        }
    }

    private List<Conversion> conversions() {
        List<Conversion> conversions = new ArrayList<>();
        series.forEach((measure, byId) -> conversions.add(new Conversion(
                file, options, measure, byId.values().stream().map(Rows::sorted).toList(), notes)));
        return conversions;
    }

    private void release(List<Conversion> conversions) {
        for (Conversion conversion : conversions) {
            conversion.into(requests);
            steady |= conversion.isSteady();
        }
        series.clear();
        rows = 0;
        seriesCount = 0;
    }
}
