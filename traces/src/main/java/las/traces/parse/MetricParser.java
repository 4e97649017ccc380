package las.traces.parse;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.series.MetricSeries;
import las.traces.series.SeriesBuffer;
import las.traces.text.Envelope;
import las.traces.text.Numbers;
import las.traces.text.Times;
import las.traces.text.Unreadable;

/** Turns the series of a store of metrics into requests. Series with the same key are added up. */
public final class MetricParser {
    private final String source;
    private final ReadOptions options;
    private final Times times;
    private final Tally tally;
    private final SeriesBuffer buffer;
    private final Set<String> names = new LinkedHashSet<>();
    private final Set<String> labelNames = new TreeSet<>();
    private final Set<String> metricsRead = new LinkedHashSet<>();
    private final Set<String> seriesRead = new HashSet<>();
    private final Set<String> keys = new HashSet<>();

    public MetricParser(String source, ReadOptions options, Requests requests, Consumer<String> warnings) {
        this.source = source;
        this.options = options;
        times = new Times(options.zone(), options.timeFormat());
        tally = new Tally(source, warnings);
        buffer = new SeriesBuffer(source, options, requests, tally.notes::add);
    }

    public void note(Note note) {
        tally.notes.add(note);
    }

    /** With {@code --work-field}, only the metric of that name counts. */
    public void add(MetricSeries series) {
        String name = series.measure().name();
        names.add(name);
        if (options.workField() != null
                && !options.workField().equalsIgnoreCase(name)
                && !options.workField().equals("value")) {
            return;
        }
        labelNames.addAll(series.labels().keySet());
        String labels = new TreeMap<>(series.labels()).toString();
        String key = options.keyField() == null
                ? options.key()
                : new Envelope(null, series.labels()).field(options.keyField());
        for (MetricSeries.Point point : series.points()) {
            try {
                if (key == null || key.isEmpty()) {
                    throw new Unreadable(
                            "its series has no label " + Unreadable.quote(String.valueOf(options.keyField())));
                }
                add(series, Tally.checkKey(key), labels, point);
            } catch (Unreadable e) {
                tally.skip(series.line(), e);
            }
        }
    }

    private void add(MetricSeries series, String key, String labels, MetricSeries.Point point) throws Unreadable {
        long time = times.parse(point.time());
        double value = Double.NaN;
        try {
            value = Numbers.POINT.work(point.value());
        } finally {
            buffer.add(series.measure(), key, labels, time, value, series.line());
        }
        tally.read++;
        keys.add(key);
        metricsRead.add(series.measure().name());
        seriesRead.add(series.measure().name() + labels);
    }

    public Reading finish(String format) {
        if (tally.read == 0
                && options.workField() != null
                && names.stream().noneMatch(options.workField()::equalsIgnoreCase)) {
            throw Fields.noSuchField(
                    source,
                    "--work-field",
                    options.workField(),
                    names.stream().map(name -> name.isEmpty() ? "value" : name).toList());
        }
        if (options.keyField() != null && labelNames.stream().noneMatch(options.keyField()::equalsIgnoreCase)) {
            throw labelNames.isEmpty()
                    ? new BadInputException(source + ": its series have no labels. Leave out --key-field.")
                    : Fields.noSuchField(source, "--key-field", options.keyField(), List.copyOf(labelNames));
        }
        tally.checkEnd(format);
        buffer.finish();
        tally.noteTimes(times);
        if (seriesRead.size() > keys.size()) {
            noteSum();
        }
        return tally.reading(format + "; " + seriesRead.size() + " series", true, true, buffer.wasSteady());
    }

    private void noteSum() {
        String sum = seriesRead.size() + " series were added up";
        if (metricsRead.size() > 1) {
            note(Note.doubt(
                    Note.Figure.WORK,
                    sum + ", though they have the names " + Fields.list(List.copyOf(metricsRead))
                            + ". --work-field picks one."));
        } else if (labelNames.contains("le") || labelNames.contains("quantile")) {
            note(
                    Note.doubt(
                            Note.Figure.WORK,
                            sum
                                    + ", though they are buckets or quantiles of the same requests. Use the metric that ends in _count."));
        } else {
            note(Note.assumption(
                    Note.Figure.KEYS,
                    sum + ". --key-field keeps them apart by a label: " + Fields.list(List.copyOf(labelNames)) + "."));
        }
    }
}
