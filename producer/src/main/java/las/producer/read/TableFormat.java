package las.producer.read;

import java.util.List;
import java.util.Locale;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Settings;
import org.jspecify.annotations.Nullable;

/** CSV and its kin: a row per request, a time and a count, one step a row, or jobs with deadlines. */
final class TableFormat implements LogFormat {
    private static final int MAX_LINES_PER_ROW = 100;

    private final char delimiter;
    private final List<String> header;
    private final long lastLineAbove;
    private final Columns columns;
    private final int width;
    private final Times times;
    private final Numbers numbers;
    private final long stepMillis;
    private final String file;

    private List<String> cells = List.of();
    private long rows;

    /** The lines so far of a row that has a line break inside quotes. */
    private final StringBuilder unfinished = new StringBuilder();

    private long unfinishedSince;

    TableFormat(String file, TableSample table, Times times, ReadOptions options) {
        this.file = file;
        this.times = times;
        delimiter = table.delimiter();
        header = table.header();
        width = table.width();
        lastLineAbove = table.lastLineAbove();
        columns = new Columns(file, table, times, options);
        stepMillis = options.step().toMillis();
        if (options.decimal() != null) {
            numbers = Numbers.with(options.decimal());
        } else {
            numbers = holdsCounts() ? Numbers.settle(file, table.column(columns.work), delimiter) : Numbers.POINT;
        }
    }

    /** How the columns were understood, in words. */
    String reading() {
        List<String> names = columns.names();
        return (hasTimes() ? "time from column " + Unreadable.quote(names.get(columns.time)) : "one step a row") + ", "
                + (holdsCounts() ? "work from column " + Unreadable.quote(names.get(columns.work)) : "work 1 a row");
    }

    boolean hasTimes() {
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
        if (unfinished.isEmpty()) {
            unfinishedSince = line.number;
        } else {
            text = unfinished + "\n" + text;
            unfinished.setLength(0);
        }
        if (Cells.endsInQuotes(text, delimiter)) {
            unfinished.append(text);
            if (line.number - unfinishedSince >= MAX_LINES_PER_ROW || text.length() > LineSplitter.MAX_LINE_BYTES) {
                throw unclosedQuote();
            }
            return false;
        }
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

    @Override
    public void finish() {
        if (!unfinished.isEmpty()) {
            throw unclosedQuote();
        }
    }

    /** Where such a row ends cannot be known, so it is an error for the file, not one skipped line. */
    private BadInputException unclosedQuote() {
        return new BadInputException(file + ":" + unfinishedSince + ": a quote opens here and does not close within "
                + MAX_LINES_PER_ROW + " lines. Close it or remove it.");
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
            return times.parse(text);
        }
        if (!text.matches("\\d{1,9}([.,]0+)?")) {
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
        long millis = text.matches("(?i)(\\d{1,9}(\\.\\d{1,9})?(ms|[smhd])){1,5}")
                ? Durations.parse(text).toMillis()
                : time(text) - timeMillis;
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
