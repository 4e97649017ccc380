package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.text.Line;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * One record a line, as a JSON object or as logfmt. A field's name may be a path such as {@code request.host}.
 *
 * <p>Once a log is known to hold requests, its server's own messages are passed over. In a log with none, every record
 * counts, since it may well be a log of jobs.
 */
public final class RecordFormat implements LogFormat {
    private static final int MAX_LAYOUTS = 1000;

    private final Set<Integer> layouts = new HashSet<>();
    private final String file;
    private final Times times;
    private final ReadOptions options;
    private final boolean logfmt;
    private final RecordWork work;
    private RecordTime time;
    private boolean holdsRequests;
    private boolean countedMessages;
    private boolean countedStarts;
    private boolean countedEnds;
    private boolean countedOthers;
    private JsonNode record = JsonText.JSON.missingNode();
    private Line line = new Line(null);

    public RecordFormat(String file, Format format, List<Line> sample, Times times, ReadOptions options) {
        this.file = file;
        this.times = times;
        this.options = options;
        logfmt = format == Format.LOGFMT;
        List<Parsed> records = new ArrayList<>();
        for (Line each : sample) {
            try {
                records.add(new Parsed(each, parse(each)));
            } catch (Unreadable e) {
                // It is reported when the file is read.
            }
        }
        holdsRequests = records.stream().anyMatch(each -> RecordKind.of(each.object()) == RecordKind.REQUEST);
        records.removeIf(each -> holdsRequests && isMessage(each.object()));
        time = new RecordTime(file, records, times, options.timeField());
        work = new RecordWork(records, time, options);
    }

    private JsonNode parse(Line from) throws Unreadable {
        return logfmt ? Logfmt.object(from.text()) : JsonText.object(from.text());
    }

    /** A record that has the field which the user named for the work is not a message, whatever else it has. */
    private boolean isMessage(JsonNode object) {
        String named = options.namedWorkField();
        return RecordKind.isMessage(object)
                && (named == null || object.has("logger") || RecordFields.usual(object, named) == null);
    }

    @Override
    public Content read(Line next) throws Unreadable {
        line = next;
        record = parse(next);
        if (holdsRequests) {
            if (isMessage(record)) {
                return Content.MESSAGE;
            }
            if (work.field == null && isNewLayout()) {
                noteParts();
            }
            return Content.REQUEST;
        }
        if ((countedMessages || record.has("level") || record.has("severity")) && isNewLayout()) {
            RecordKind kind = RecordKind.of(record);
            countedMessages |= kind == RecordKind.MESSAGE && isMessage(record);
            holdsRequests = kind == RecordKind.REQUEST;
            if (holdsRequests && RecordFields.hasTime(record, options.timeField())) {
                time = new RecordTime(file, List.of(new Parsed(next, record)), times, options.timeField());
            }
        }
        return Content.REQUEST;
    }

    /** Notes which parts of a request the counted record lacks. */
    private void noteParts() {
        boolean method = field("method") != null;
        boolean status = field("status") != null;
        countedStarts |= method && !status;
        countedEnds |= status && !method;
        countedOthers |= !method && !status && RecordKind.of(record) != RecordKind.REQUEST;
    }

    /** Judging a record is slow, and one with the same names as an earlier one is of the same kind. */
    private boolean isNewLayout() {
        int layout = 0;
        for (Map.Entry<String, JsonNode> field : record.properties()) {
            layout = 31 * layout + field.getKey().hashCode() + field.getValue().size();
        }
        if (layouts.size() == MAX_LAYOUTS) {
            layouts.clear();
        }
        return layouts.add(layout);
    }

    @Override
    public long timeMillis() throws Unreadable {
        return time.millis(record, line);
    }

    @Override
    public double work(@Nullable String workField) throws Unreadable {
        if (work.field != null && work.measure.isPresent() && field(work.field) == null) {
            throw new Unreadable("it has no value for " + Unreadable.quote(work.field), true);
        }
        return LogFormat.super.work(work.field);
    }

    @Override
    public @Nullable String field(String name) {
        return RecordFields.usual(record, name);
    }

    @Override
    public List<String> fieldNames() {
        return RecordFields.names(record);
    }

    @Override
    public Optional<Measure> measure() {
        return work.measure;
    }

    @Override
    public String labels() {
        return work.labels(record);
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(work.note.stream().toList());
        if (countedMessages) {
            notes.add(Note.doubt(
                    Note.Figure.WORK,
                    "Records with a level and a message, but no method or status, were counted. If they are the"
                            + " server's own messages, the work is too high; --pattern picks the lines that count."));
        }
        if (countedMessages && holdsRequests) {
            notes.add(Note.doubt(
                    Note.Figure.WORK,
                    "Then a request came. From there on, such records were passed over as messages."));
        }
        if (countedStarts && countedEnds) {
            notes.add(
                    Note.doubt(
                            Note.Figure.WORK,
                            "Some records have a method and others a status, and both were counted. If each request is logged"
                                    + " when it starts and when it ends, the work is doubled; --pattern picks the lines that count."));
        }
        if (countedOthers) {
            notes.add(Note.doubt(
                    Note.Figure.WORK,
                    "Records with no method or status were counted beside the requests. If they are the server's own"
                            + " messages, the work is too high; --pattern picks the lines that count."));
        }
        return notes;
    }
}
