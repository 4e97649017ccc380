package las.traces.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import las.core.Durations;
import las.core.Settings;
import las.traces.read.LogFormat;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Numbers;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** CSV and its kin: a row per request, a time and a count, one step a row, or jobs with deadlines. */
public final class TableFormat implements LogFormat {
    private static final int MAX_LINES_PER_ROW = 100;
    private static final Pattern WHOLE_STEPS = Pattern.compile("\\d{1,9}([.,]0+)?");
    private static final Pattern DURATION = Pattern.compile("(?i)(\\d{1,9}(\\.\\d{1,9})?(ms|[smhd])){1,5}");

    private final char delimiter;
    private final List<String> header;
    private final long lastLineAbove;
    private final Columns columns;
    private final int width;
    private final Times times;
    private final Numbers numbers;
    private final long stepMillis;

    /** True when each time has one row, so that a local time which repeats is the hour that occurs twice. */
    private final boolean timesAreDistinct;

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
        timesAreDistinct = holdsCounts()
                && options.keyField() == null
                && columns.deadline == Columns.ABSENT
                && !options.zone().getRules().isFixedOffset();
        if (options.decimal() != null) {
            numbers = Numbers.with(options.decimal());
        } else {
            numbers = holdsCounts() ? Numbers.settle(file, table.column(columns.work), delimiter) : Numbers.POINT;
        }
    }

    /** Reads {@code next} as {@code previous} read its own file. */
    public TableFormat(TableFormat previous, TableSample next) {
        delimiter = previous.delimiter;
        header = previous.header;
        width = previous.width;
        columns = previous.columns;
        times = previous.times;
        numbers = previous.numbers;
        stepMillis = previous.stepMillis;
        timesAreDistinct = previous.timesAreDistinct;
        lastLineAbove = next.lastLineAbove();
    }

    public boolean continuesIn(TableSample next) {
        return next.header().isEmpty() || next.header().equals(header);
    }

    /** How the columns were understood, in words. */
    public String reading() {
        List<String> names = columns.names();
        return (hasTimes() ? "time from column " + Unreadable.quote(names.get(columns.time)) : "one step a row") + ", "
                + (holdsCounts() ? "work from column " + Unreadable.quote(names.get(columns.work)) : "work 1 a row");
    }

    public boolean hasTimes() {
        return columns.time != Columns.ABSENT;
    }

    @Override
    public boolean read(Line line) throws Unreadable {
        String text = line.text();
        if (line.number <= lastLineAbove
                || (unfinished.isEmpty()
                        && text.startsWith("#")
                        && !TableSample.NO_VALUE.matcher(text).matches())) {
            return false;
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
            return false;
        }
        unfinishedLines.clear();
        // A bad row still takes its place, so that the rows after it keep their steps.
        rows++;
        cells = Cells.of(text, delimiter);
        if (cells.isEmpty() || isHeader()) {
            rows--;
            return false;
        }
        if (cells.size() > width && holdsCounts()) {
            throw new Unreadable("it has " + cells.size() + " cells, and the table has " + width
                    + " columns. Put quotes around a value that holds the delimiter");
        }
        return true;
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
        String telling = cell(hasTimes() ? columns.time : columns.work);
        return cells.size() == width && (times.looksLikeDate(telling) || Numbers.looksLikeNumber(telling));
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
        return time(
                columns.clock == Columns.ABSENT ? cell(columns.time) : cell(columns.time) + " " + cell(columns.clock));
    }

    private long time(String text) throws Unreadable {
        if (!columns.countsSteps) {
            return timesAreDistinct ? times.parseNext(text) : times.parse(text);
        }
        if (!WHOLE_STEPS.matcher(text).matches()) {
            throw new Unreadable(Unreadable.quote(text) + " is not a whole number of steps");
        }
        return Long.parseLong(text.replaceFirst("[.,].*", "")) * stepMillis;
    }

    @Override
    public double work(@Nullable String workField) throws Unreadable {
        return holdsCounts() ? numbers.work(cell(columns.work)) : 1;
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
        return columns.work != Columns.ABSENT;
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
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
}
