package las.traces.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import las.traces.text.Amount;
import las.traces.text.Numbers;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** The start of a table, cut into a header and rows of data. Titles and notes above the header are passed over. */
public final class TableSample {
    /** How many rows decide the delimiter and what each column holds. */
    private static final int ROWS_JUDGED = 200;

    private record Row(long line, List<String> cells, boolean isData) {}

    private final char delimiter;
    private final List<Sample> lines;
    private final List<Row> data;
    private final List<String> header;
    private final int width;
    private final long lastLineAbove;
    private @Nullable Map<Integer, List<String>> later;

    private TableSample(List<Sample> lines, char delimiter, Times times) {
        this.lines = lines;
        this.delimiter = delimiter;
        List<Row> rows = new ArrayList<>();
        for (Sample line : wholeRows(lines.subList(0, Math.min(lines.size(), ROWS_JUDGED)), delimiter)) {
            List<String> cells = cells(line);
            if (!cells.isEmpty()) {
                boolean isData = !line.text().startsWith("#")
                        && cells.stream().anyMatch(cell -> Amount.isOne(cell) || times.looksLikeDate(cell));
                // In a table of one column, a missing number is a row, not a name.
                isData |= cells.size() == 1 && Numbers.isNoValue(cells.get(0));
                rows.add(new Row(line.line(), cells, isData));
            }
        }
        Row typical = typical(rows);
        for (int i = 0; i < rows.size() && !hasTimeWhere(typical, rows.get(i), times); i++) {
            if (namesTime(rows.get(i), typical, times)) {
                rows.set(i, new Row(rows.get(i).line(), rows.get(i).cells(), false));
            }
        }
        // A line such as "Exported,2024-01-01" has a date too, but words where the data has numbers or dates.
        int first = 0;
        while (first < rows.size()
                && !(rows.get(first).isData()
                        && isLike(rows.get(first), typical, times)
                        && !headerFollows(rows, first, typical))) {
            first++;
        }
        data = rows.subList(first, rows.size());
        int dataWidth = typical.cells().size();
        Optional<Row> names = rows.subList(0, first).stream()
                .filter(row -> !row.isData() && row.cells().size() >= Math.min(2, dataWidth))
                // Below a row of usual names, another row of words is a row of units or a bad first value.
                .reduce((earlier, later) -> hasUsualName(earlier) && !hasUsualName(later) ? earlier : later);
        header = names.map(Row::cells).orElse(List.of()).stream()
                .map(name -> name.replaceFirst("^#\\s*", "").toLowerCase(Locale.ROOT))
                .toList();
        width = Math.max(dataWidth, dataWidth == 1 && !isTime(typical.cells().get(0), times) ? 1 : header.size());
        lastLineAbove = names.map(Row::line)
                .orElse(
                        data.isEmpty()
                                ? 0
                                : rows.get(0).isData() ? 0 : data.get(0).line() - 1);
    }

    private TableSample(TableSample first, List<Sample> lines) {
        this.lines = lines;
        delimiter = first.delimiter;
        data = first.data;
        header = first.header;
        width = first.width;
        lastLineAbove = first.lastLineAbove;
    }

    /** The same reading for a longer sample that starts with these lines. */
    public TableSample extendedTo(List<Sample> longer) {
        return new TableSample(this, longer);
    }

    /** The reading of {@code lines} under the delimiter that makes most of them data; empty when none does. */
    public static Optional<TableSample> of(List<Sample> lines, Times times) {
        // On a tie the first wins: "1,5" alone in each row is one number, unless the header has a comma too.
        return Stream.of(Cells.NONE, '\t', ';', ',', '|')
                .map(delimiter -> new TableSample(lines, delimiter, times))
                .filter(table -> !table.data.isEmpty() && !table.hidesFirstColumn())
                .max(Comparator.comparingLong(TableSample::fit));
    }

    /** "1700000000,5" and rows "0,5", "1,7", "2,4" are two columns, not numbers with a decimal comma. */
    private boolean hidesFirstColumn() {
        List<String> values = values(0);
        return delimiter == Cells.NONE
                && (values.stream().allMatch(value -> value.matches("\\d{9,},\\d+"))
                        || (values.size() > 2 && (isNumbered(values, 0) || isNumbered(values, 1))));
    }

    private static boolean isNumbered(List<String> values, int first) {
        return IntStream.range(0, values.size()).allMatch(i -> values.get(i).startsWith((first + i) + ","));
    }

    public boolean isMostlyData() {
        return 2 * data.stream().filter(Row::isData).count() > Math.min(lines.size(), ROWS_JUDGED);
    }

    private long fit() {
        boolean headerFits =
                header.size() == width && (width > 1 || !header.get(0).matches(".*[,;\t].*"));
        long dataRows = data.stream().filter(Row::isData).count();
        return 2 * dataRows + (headerFits ? 1 : 0);
    }

    /** Joins the lines of a row that has a line break inside quotes. */
    private static List<Sample> wholeRows(List<Sample> lines, char delimiter) {
        List<Sample> rows = new ArrayList<>();
        for (int first = 0, last = 0; first < lines.size(); first = ++last) {
            if (Cells.endsInQuotes(lines.get(first).text(), delimiter)) {
                last = IntStream.range(first + 1, lines.size())
                        .filter(i -> lines.get(i)
                                                .text()
                                                .chars()
                                                .filter(c -> c == '"')
                                                .count()
                                        % 2
                                == 1)
                        .findFirst()
                        .stream()
                        .filter(i -> !Cells.endsInQuotes(lines.get(i).text(), delimiter))
                        .findFirst()
                        .orElse(first);
            }
            String text =
                    lines.subList(first, last + 1).stream().map(Sample::text).collect(Collectors.joining("\n"));
            rows.add(new Sample(lines.get(last).line(), text));
        }
        return rows;
    }

    /** The middle row of the commonest width among those with data. */
    private static Row typical(List<Row> rows) {
        Map<Integer, List<Row>> byWidth = rows.stream()
                .filter(Row::isData)
                .collect(Collectors.groupingBy(row -> row.cells().size()));
        return byWidth.values().stream()
                .max(Comparator.comparingInt((List<Row> alike) -> alike.size())
                        .thenComparingInt(alike -> alike.get(0).cells().size()))
                .map(alike -> alike.get(alike.size() / 2))
                .orElse(new Row(0, List.of(), false));
    }

    /** Whether {@code row} has a word such as "Time" above the times: then it is a header, even with numbers for names. */
    private static boolean namesTime(Row row, Row typical, Times times) {
        return timeColumns(typical, times).anyMatch(column -> Columns.isTimeName(Cells.at(row.cells(), column)))
                && row.cells().size() >= typical.cells().size()
                && row.cells().stream().noneMatch(cell -> isTime(cell, times));
    }

    private static boolean hasTimeWhere(Row typical, Row row, Times times) {
        return timeColumns(typical, times).anyMatch(column -> isTime(Cells.at(row.cells(), column), times));
    }

    private static IntStream timeColumns(Row row, Times times) {
        return IntStream.range(0, row.cells().size())
                .filter(column -> isTime(row.cells().get(column), times));
    }

    private static boolean isTime(String cell, Times times) {
        return times.looksLikeDate(cell) || Columns.RECENT_EPOCH.matcher(cell).matches();
    }

    /** Whether a column has a name such as "time" or "count". */
    public boolean hasUsualHeader() {
        return header.stream().anyMatch(Columns::isUsualName);
    }

    /** Whether some column holds dates or recent epoch times. */
    public boolean hasTimes(Times times) {
        return IntStream.range(0, width).anyMatch(column -> mostly(column, cell -> isTime(cell, times)));
    }

    private static boolean hasUsualName(Row row) {
        return row.cells().stream().anyMatch(Columns::isUsualName);
    }

    private static boolean isLike(Row row, Row typical, Times times) {
        if (typical.cells().size() == 1 && Numbers.isNoValue(row.cells().get(0))) {
            return true;
        }
        for (int i = 0; i < Math.min(row.cells().size(), typical.cells().size()); i++) {
            String cell = row.cells().get(i);
            String usual = typical.cells().get(i);
            if (times.looksLikeDate(usual) ? times.looksLikeDate(cell) : Amount.isOne(usual) && Amount.isOne(cell)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the next row is a full row of names, with none before it: then this row is a note above the header. */
    private static boolean headerFollows(List<Row> rows, int at, Row typical) {
        Predicate<Row> names =
                row -> !row.isData() && row.cells().size() == typical.cells().size();
        return typical.cells().size() > 1
                && at + 1 < rows.size()
                && names.test(rows.get(at + 1))
                && rows.subList(0, at).stream().noneMatch(names);
    }

    private List<String> cells(Sample line) {
        try {
            return Cells.of(line.text(), delimiter);
        } catch (Unreadable e) {
            return List.of();
        }
    }

    public char delimiter() {
        return delimiter;
    }

    /** The column names in lower case; empty when there is no header. */
    public List<String> header() {
        return header;
    }

    /** Empty for a column that has none. */
    String name(int column) {
        return Cells.at(header, column);
    }

    /** The column's name, or else its number. */
    String title(int column) {
        return name(column).isEmpty() ? String.valueOf(column + 1) : name(column);
    }

    public int width() {
        return width;
    }

    /** The line of the header, or of the last title above a table that has none. */
    public long lastLineAbove() {
        return lastLineAbove;
    }

    /** The first values of a column that are not empty. */
    List<String> values(int column) {
        List<String> values = data.stream()
                .filter(row -> column < row.cells().size() && row.isData())
                .map(row -> row.cells().get(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return values.isEmpty() ? laterValues().getOrDefault(column, List.of()) : values;
    }

    /** The first values of each column beyond the first rows, for a series that starts late. */
    private Map<Integer, List<String>> laterValues() {
        if (later == null) {
            later = new HashMap<>();
            for (Sample line : lines.subList(Math.min(lines.size(), ROWS_JUDGED), lines.size())) {
                List<String> cells = cells(line);
                for (int column = 0; column < Math.min(cells.size(), width); column++) {
                    List<String> values = later.computeIfAbsent(column, unused -> new ArrayList<>());
                    if (values.size() < ROWS_JUDGED && !cells.get(column).isEmpty()) {
                        values.add(cells.get(column));
                    }
                }
            }
        }
        return later;
    }

    boolean mostly(int column, Predicate<String> kind) {
        List<String> all = values(column);
        List<String> present =
                all.stream().filter(value -> !Numbers.isNoValue(value)).toList();
        List<String> values = present.isEmpty() ? all : present;
        return !values.isEmpty() && 2 * values.stream().filter(kind).count() >= values.size();
    }

    /** All of a column that the sample holds, for questions that only a rare value settles. */
    public List<Sample> column(int column) {
        List<Sample> values = new ArrayList<>();
        for (Sample line : lines) {
            List<String> cells = line.line() > lastLineAbove ? cells(line) : List.of();
            if (column < cells.size()) {
                values.add(new Sample(line.line(), cells.get(column)));
            }
        }
        return values;
    }
}
