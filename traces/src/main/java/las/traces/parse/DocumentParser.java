package las.traces.parse;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.json.Document;
import las.traces.read.Format;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.series.MetricSeries;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import org.jspecify.annotations.Nullable;

/** Hands what a JSON document holds to the parser for it: series to a {@link MetricParser}, lines to a {@link LogParser}. */
final class DocumentParser implements Document.Contents {
    /** The first lines are held back to tell their format from. Each also costs a fixed part of this. */
    private static final int SAMPLE_BYTES = 32 << 20;

    private static final int LINE_OVERHEAD_BYTES = 200;

    private final String file;
    private final ReadOptions options;
    private final Requests requests;
    private final Consumer<String> warnings;
    private final List<Line> held = new ArrayList<>();
    private final Set<Note> notes = new LinkedHashSet<>();
    private long heldBytes;
    private @Nullable LogParser lines;
    private @Nullable MetricParser metrics;

    DocumentParser(String file, ReadOptions options, Requests requests, Consumer<String> warnings) {
        this.file = file;
        this.options = options;
        this.requests = requests;
        this.warnings = warnings;
    }

    @Override
    public void line(Line line) {
        if (lines != null) {
            lines.parse(line, requests);
            return;
        }
        held.add(line);
        heldBytes += line.to - line.from + LINE_OVERHEAD_BYTES;
        if (heldBytes > SAMPLE_BYTES) {
            lines = startLines();
        }
    }

    private LogParser startLines() {
        Detection detection = new Detection(file, held::forEach, false, options);
        if (detection.isEmpty()) {
            throw held.stream().anyMatch(line -> line.tooLong)
                    ? LogParser.noLine(file)
                    : new BadInputException(
                            file
                                    + ": the JSON document holds no requests and no series. Check the query and the time that it covers.");
        }
        LogParser parser =
                LogParser.of(file, detection, new LineSplitter(new byte[0], 0, null), options, requests, warnings);
        held.forEach(line -> parser.parse(line, requests));
        held.clear();
        return parser;
    }

    @Override
    public void series(MetricSeries series) {
        if (metrics == null) {
            metrics = new MetricParser(file, options, requests, warnings);
        }
        metrics.add(series);
    }

    @Override
    public void note(Note note) {
        notes.add(note);
    }

    Reading end() {
        if (metrics != null && (lines != null || !held.isEmpty())) {
            throw new BadInputException(
                    file + ": the JSON document holds both series and other records. Export them apart.");
        }
        if (metrics != null) {
            notes.forEach(metrics::note);
            return metrics.finish(Format.JSON.id());
        }
        LogParser parser = lines == null ? startLines() : lines;
        notes.forEach(parser::note);
        return parser.end(requests);
    }
}
