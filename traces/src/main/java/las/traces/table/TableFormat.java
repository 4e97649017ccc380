package las.traces.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import las.core.Durations;
import las.core.Settings;
import las.traces.read.Fields;
import las.traces.read.LogFormat;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Values;
import las.traces.text.Amount;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Numbers;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** CSV and its kin: a row per request, a time and a count, one step a row, or jobs with deadlines. */
public final class TableFormat implements LogFormat {
    private static final int MAX_LINES_PER_ROW = 100;
    private static final Pattern WHOLE_STEPS = Pattern.compile("\\d{1,10}([.,]0+)?");
    private static final Pattern DURATION = Pattern.compile("(?i)(\\d{1,9}(\\.\\d{1,9})?(ms|[smhd])){1,5}");

    private final char delimiter;
    private final List<String> header;
    private final long lastLineAbove;
    private final Columns columns;
    private final int width;
    private final Times times;
    private final WorkCells work;
    private final Optional<Note> queryDoubt;
    private final long stepMillis;
    private final Optional<Measure> measure;
    private final @Nullable String keyField;

    /** Present when a series has one row for each local time. */
    private final Optional<RepeatedHour> repeatedHour;

    private List<String> cells = List.of();
    private long rows;

    /** The lines so far of a row that has a line break inside quotes. */
    private final StringBuilder unfinished = new StringBuilder();

    private final List<Long> unfinishedLines = new ArrayList<>();
    private final List<Long> abandonedLines = new ArrayList<>();

    public TableFormat(String file, TableSample table, Times times, ReadOptions options) {
        this.times = times;
        delimiter = table.delimiter();
        header = table.header();
        width = table.width();
        lastLineAbove = table.lastLineAbove();
        columns = new Columns(file, table, times, options);
        stepMillis = options.step().toMillis();
        keyField = options.keyField();
        work = new WorkCells(file, table, columns.work, options.decimal());
        boolean isSeries = holdsCounts() && columns.deadline == Columns.ABSENT && !columns.describesRequests;
        QueryColumn query = isSeries && work.perMillis() == 0 ? QueryColumn.of(table) : QueryColumn.NONE;
        long perMillis = Math.max(work.perMillis(), query.perMillis());
        queryDoubt = query.doubt().filter(doubt -> options.values() == null);
        measure = isSeries
                ? Optional.of(new Measure(
                        table.name(columns.work.get(0)),
                        perMillis > 0 ? Values.RATE : null,
                        perMillis,
                        Measure.Stamp.UNKNOWN,
                        columns.countsSteps || !hasTimes() ? stepMillis : 0))
                : Optional.empty();
        repeatedHour = measure.isPresent() && columns.isOnGrid()
                ? Optional.of(new RepeatedHour(columns.isNewestFirst()))
                : Optional.empty();
    }

    /** Reads {@code next} as {@code previous} read its own file. */
    public TableFormat(TableFormat previous, TableSample next) {
        delimiter = previous.delimiter;
        header = previous.header;
        width = previous.width;
        columns = previous.columns;
        times = previous.times;
        work = previous.work;
        queryDoubt = previous.queryDoubt;
        measure = previous.measure;
        keyField = previous.keyField;
        stepMillis = previous.stepMillis;
        repeatedHour = previous.repeatedHour;
        lastLineAbove = next.lastLineAbove();
    }

    public boolean continuesIn(TableSample next) {
        return next.header().isEmpty() || next.header().equals(header);
    }

    @Override
    public String reading() {
        List<String> names = columns.names();
        return (hasTimes() ? "time from column " + Unreadable.quote(names.get(columns.time)) : "one step a row") + ", "
                + (holdsCounts()
                        ? "work from column "
                                + Fields.list(
                                        columns.work.stream().map(names::get).toList())
                        : "work 1 a row");
    }

    @Override
    public List<Note> notes() {
        return Stream.of(columns.notes.stream(), work.note().stream(), queryDoubt.stream())
                .flatMap(notes -> notes)
                .toList();
    }

    @Override
    public Optional<Measure> measure() {
        return measure;
    }

    @Override
    public String labels() {
        return columns.labels.isEmpty()
                ? ""
                : columns.labels.stream().map(this::cell).collect(Collectors.joining("\n"));
    }

    @Override
    public boolean hasTimes() {
        return columns.time != Columns.ABSENT;
    }

    @Override
    public Content read(Line line) throws Unreadable {
        String text = line.text();
        if (line.number <= lastLineAbove
                || (unfinished.isEmpty() && text.startsWith("#") && !Numbers.isNoValue(text))) {
            return Content.LAYOUT;
        }
        if (!unfinished.isEmpty()
                && (standsAlone(text)
                        || unfinishedLines.size() >= MAX_LINES_PER_ROW
                        || unfinished.length() > LineSplitter.MAX_LINE_BYTES)) {
            finish();
        }
        if (!unfinished.isEmpty()) {
            text = unfinished + "\n" + text;
            unfinished.setLength(0);
        }
        if (Cells.endsInQuotes(text, delimiter)) {
            unfinished.append(text);
            unfinishedLines.add(line.number);
            return Content.LAYOUT;
        }
        unfinishedLines.clear();
        // A bad row still takes its place, so that the rows after it keep their steps.
        rows++;
        cells = Cells.of(text, delimiter);
        if (cells.isEmpty() || isHeader()) {
            rows--;
            return Content.LAYOUT;
        }
        if (cells.size() > width && holdsCounts()) {
            throw new Unreadable("it has " + cells.size() + " cells, and the table has " + width
                    + " columns. Put quotes around a value that holds the delimiter");
        }
        return Content.REQUEST;
    }

    private boolean isHeader() {
        return cells.size() == header.size()
                && cells.get(0).equalsIgnoreCase(header.get(0))
                && cells.stream()
                        .map(cell -> cell.toLowerCase(Locale.ROOT))
                        .toList()
                        .equals(header);
    }

    /** Whether {@code text} is a row of its own, so that the quote before it was left open by mistake. */
    private boolean standsAlone(String text) {
        try {
            cells = Cells.of(text, delimiter);
        } catch (Unreadable e) {
            return false;
        }
        String telling = cell(hasTimes() ? columns.time : columns.work.get(0));
        return cells.size() == width && (times.looksLikeDate(telling) || Amount.isOne(telling));
    }

    @Override
    public void finish() {
        rows += unfinishedLines.isEmpty() ? 0 : 1;
        abandonedLines.addAll(unfinishedLines);
        unfinishedLines.clear();
        unfinished.setLength(0);
    }

    @Override
    public long takeAbandonedLine() {
        return abandonedLines.isEmpty() ? 0 : abandonedLines.remove(0);
    }

    @Override
    public long timeMillis() throws Unreadable {
        if (!hasTimes()) {
            return (rows - 1) * stepMillis;
        }
        String date = cell(columns.time);
        if (cells.size() == columns.time + 1 && (cells.size() < width || !holdsCounts())) {
            times.checkWhole(date, true);
        }
        if (columns.clock != Columns.ABSENT && cell(columns.clock).isEmpty()) {
            throw new Unreadable("it has a date and no time of day");
        }
        long millis = time(columns.clock == Columns.ABSENT ? date : date + " " + cell(columns.clock));
        if (repeatedHour.isEmpty() || columns.countsSteps || times.earlierMillis() == times.laterMillis()) {
            return millis;
        }
        String series = (keyField == null ? "" : field(keyField) + "\n") + labels();
        return repeatedHour.get().choose(series, times.earlierMillis(), times.laterMillis());
    }

    private long time(String text) throws Unreadable {
        if (!columns.countsSteps) {
            return times.parse(text);
        }
        if (!WHOLE_STEPS.matcher(text).matches()) {
            throw new Unreadable(Unreadable.quote(text) + " is not a whole number of steps");
        }
        return Long.parseLong(text.replaceFirst("[.,].*", "")) * stepMillis;
    }

    @Override
    public double work(@Nullable String workField) throws Unreadable {
        return holdsCounts() ? work.of(cells) : 1;
    }

    @Override
    public long deadlineMillis(long timeMillis) throws Unreadable {
        String text = cell(columns.deadline);
        if (text.isEmpty()) {
            return Requests.NO_DEADLINE;
        }
        long millis = DURATION.matcher(text).matches() ? Durations.parse(text).toMillis() : time(text) - timeMillis;
        if (millis < stepMillis || millis / stepMillis > Settings.MAX_DEADLINE_STEPS) {
            throw new Unreadable("the deadline " + Unreadable.quote(text) + " is not 1 to "
                    + Settings.MAX_DEADLINE_STEPS + " steps after the release. Check it, or change --step");
        }
        return millis;
    }

    @Override
    public boolean holdsCounts() {
        return !columns.work.isEmpty();
    }

    @Override
    public @Nullable String field(String name) {
        int column = columns.find(name);
        return column == Columns.ABSENT ? null : cell(column);
    }

    @Override
    public List<String> fieldNames() {
        return columns.names();
    }

    private String cell(int column) {
        return Cells.at(cells, column);
    }
}
