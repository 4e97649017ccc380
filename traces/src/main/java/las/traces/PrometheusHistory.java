package las.traces;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.Durations;
import las.traces.parse.MetricParser;
import las.traces.parse.Reading;
import las.traces.prometheus.Answer;
import las.traces.prometheus.PrometheusClient;
import las.traces.prometheus.TimeSeries;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Values;
import las.traces.series.Meaning;
import las.traces.series.MetricSeries;
import las.traces.series.Names;

/**
 * The past of a Prometheus query, as the input of a trace. It has one sample a step, up to the last whole step.
 *
 * @param url may hold a user and a password, so {@link #toString} leaves it out
 */
public record PrometheusHistory(String url, String query, Duration since, Instant now) {
    static final String NAME = "Prometheus";

    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    Reading read(ReadOptions options, Requests requests, Consumer<String> warnings) throws InterruptedException {
        long stepMillis = options.step().toMillis();
        long steps = since.toMillis() / stepMillis;
        if (steps < 1 || steps > Trace.MAX_STEPS) {
            throw new BadInputException("--since " + Durations.format(since) + " is not 1 to " + Trace.MAX_STEPS
                    + " steps. Change it or --step.");
        }
        // Grafana's variables, so that a panel's query can be pasted.
        String asked =
                query.replaceAll("\\$(__(rate_)?interval\\b|\\{__(rate_)?interval})", Durations.format(options.step()));
        Measure measure = new Measure(
                asked, Names.isBareCounter(asked) ? Values.COUNTER : null, 0, Measure.Stamp.END, stepMillis);
        Instant end = Instant.ofEpochMilli(now.toEpochMilli() / stepMillis * stepMillis);
        // A running total needs one reading more, at the start of the first step.
        long samples = Meaning.expected(measure, options.values()) == Values.COUNTER ? steps + 1 : steps;
        Instant start = end.minusMillis((samples - 1) * stepMillis);
        PrometheusClient client = new PrometheusClient(url, TIMEOUT);
        Answer answer = client.queryRange(asked, start, end, options.step());
        if (answer.series().isEmpty()) {
            throw new BadInputException(client.address() + ": the query has no data in the last "
                    + Durations.format(since) + ". Check its names and labels.");
        }
        MetricParser parser = new MetricParser(NAME, options, requests, warnings);
        long number = 0;
        for (TimeSeries series : answer.series()) {
            List<MetricSeries.Point> points = series.points().stream()
                    .map(point -> new MetricSeries.Point(
                            Instant.ofEpochMilli(point.timeMillis()).toString(), String.valueOf(point.value())))
                    .toList();
            parser.add(new MetricSeries(measure, series.labels(), points, ++number));
        }
        answer.warnings()
                .forEach(warning -> parser.note(Note.doubt(Note.Figure.WORK, "Prometheus warned: " + warning + ".")));
        LongSummaryStatistics times = answer.series().stream()
                .flatMap(series -> series.points().stream())
                .mapToLong(TimeSeries.Point::timeMillis)
                .summaryStatistics();
        if (times.getMin() > start.toEpochMilli() + stepMillis || times.getMax() < end.toEpochMilli() - stepMillis) {
            parser.note(Note.doubt(
                    Note.Figure.TIMES,
                    "Of the last " + Durations.format(since) + ", Prometheus has data only from "
                            + Instant.ofEpochMilli(times.getMin()) + " to " + Instant.ofEpochMilli(times.getMax())
                            + "."));
        }
        return parser.finish("query_range");
    }

    @Override
    public String toString() {
        return query;
    }
}
