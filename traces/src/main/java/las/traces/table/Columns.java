package las.traces.table;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.Note;
import las.traces.read.Note.Figure;
import las.traces.read.ReadOptions;
import las.traces.series.Names;
import las.traces.series.Spacing;
import las.traces.text.Amount;
import las.traces.text.Times;
import las.traces.text.Unreadable;

/** Which column of a table holds what, by the user's choice, else by the names, else by the values. */
final class Columns {
    static final int ABSENT = -1;
    static final Pattern RECENT_EPOCH = Pattern.compile("(\\d{9}|[12]\\d{9})(\\d{3}){0,3}([.,]\\d+)?");

    private static final Pattern TIME = Pattern.compile(
            "(.*[^a-z])?(time|timestamp|date|datetime|ts|epoch|period|release|arrival|start|t|ds|step)([^a-z].*)?");
    private static final Pattern STEP = Pattern.compile("step|release|arrival");
    private static final long YEAR_2000 = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();
    private static final long YEAR_2100 = Instant.parse("2100-01-01T00:00:00Z").toEpochMilli();

    final int time;

    /** The time of day, when the date has a column of its own. */
    final int clock;

    /** Several are added up. With none, a row counts as 1. */
    final List<Integer> work;

    final int deadline;

    /** The columns that tell apart the series of a table that has several rows for each time. */
    final List<Integer> labels;

    /** True when the time column counts steps. */
    final boolean countsSteps;

    /** True when a row is one request, even if it has an amount of work. */
    final boolean describesRequests;

    final List<Note> notes = new ArrayList<>();

    private final String file;
    private final TableSample table;
    private final Times times;

    /** The first rows' times, as far as they can be read. */
    private final long[] sampled;

    Columns(String file, TableSample table, Times times, ReadOptions options) {
        this.file = file;
        this.table = table;
        this.times = times;
        deadline = first(column -> table.name(column).matches("deadline|due"));
        time = options.timeField() == null ? findTime(options) : chosen("--time-field", options.timeField());
        boolean dateOnly =
                time != ABSENT && table.mostly(time, value -> !value.contains(":") && times.looksLikeDate(value));
        if (time != ABSENT) {
            times.settle(file, table.name(time), table.column(time));
        }
        clock = dateOnly ? first(column -> table.mostly(column, Times::isClock)) : ABSENT;
        countsSteps = time != ABSENT && countsSteps(options);
        sampled = time == ABSENT ? new long[0] : sampleTimes();
        int key = options.keyField() == null ? ABSENT : find(options.keyField());
        List<Integer> free = all(column -> column != time && column != clock && column != deadline && column != key);
        String workField = options.workField();
        work = workField == null
                ? new WorkColumns(file, table, free, time, isEvenlySpaced(), notes).find()
                : chosenWork(workField);
        labels = free.stream()
                .filter(column -> !work.contains(column) && isLabel(column))
                .toList();
        describesRequests = options.values() == null
                && work.stream().allMatch(column -> Names.isDetail(table.name(column)))
                && first(column -> Names.isOfRequest(table.name(column))) != ABSENT;
        check(options);
    }

    private void check(ReadOptions options) {
        if (time == ABSENT && work.isEmpty()) {
            throw new BadInputException(file + ": found no column of times among " + Fields.list(names())
                    + ". Name it with --time-field, and its spelling with --time-format.");
        }
        if (time != ABSENT
                && !countsSteps
                && options.timeFormat() == null
                && !table.values(time).isEmpty()
                && table.values(time).stream().allMatch(value -> value.matches("[2-6]\\d{4}([.,]\\d+)?"))) {
            throw new BadInputException(
                    file + ": times such as " + table.values(time).get(0) + " could be a"
                            + " spreadsheet's days or plain seconds. Pass --time-format excel or --time-format epoch.");
        }
    }

    /** Whether {@code cell} is one word that tables often name a time or an amount by. */
    static boolean isUsualName(String cell) {
        String name = cell.toLowerCase(Locale.ROOT);
        return name.matches("[a-z]{2,}") && (isTimeName(name) || Names.isCount(name));
    }

    static boolean isTimeName(String cell) {
        return TIME.matcher(cell.toLowerCase(Locale.ROOT)).matches();
    }

    /** The column with this name, or with this number counted from 1. */
    int find(String field) {
        int named = table.header().indexOf(field.strip().toLowerCase(Locale.ROOT));
        return named >= 0 ? named : first(column -> field.equals(String.valueOf(column + 1)));
    }

    /** Each column's name, or else its number. */
    List<String> names() {
        return IntStream.range(0, table.width()).mapToObj(table::title).toList();
    }

    boolean isNewestFirst() {
        return sampled.length > 1 && sampled[0] > sampled[sampled.length - 1];
    }

    /** Whether the first rows lie on a grid, even with holes. */
    boolean isOnGrid() {
        long[] gaps = gaps();
        Spacing spacing = Spacing.of(gaps, 1);
        return gaps.length < 2 || spacing.even();
    }

    private int chosen(String option, String field) {
        int column = find(field);
        if (column == ABSENT) {
            throw Fields.noSuchField(file, option, field, names());
        }
        return column;
    }

    private List<Integer> chosenWork(String field) {
        if (field.equals(ReadOptions.NO_FIELD)) {
            return List.of();
        }
        Stream<String> parts = find(field) == ABSENT ? Stream.of(field.split("\\+", -1)) : Stream.of(field);
        return parts.map(part -> chosen("--work-field", part)).distinct().toList();
    }

    /** With a step of a few seconds, today's step numbers are as large as epoch seconds. */
    private boolean countsSteps(ReadOptions options) {
        if (options.timeFormat() != null || !STEP.matcher(table.name(time)).matches()) {
            return Times.STEPS.equals(options.timeFormat());
        }
        if (table.mostly(time, value -> value.matches("\\d{1,8}([.,]\\d+)?"))) {
            return true;
        }
        long stepMillis = options.step().toMillis();
        boolean plausible = table.mostly(
                time, value -> value.matches("\\d{9,10}") && Long.parseLong(value) < YEAR_2100 / stepMillis);
        boolean named = table.name(time).equals("step");
        boolean steps = plausible
                && (named
                        || table.mostly(
                                time, value -> value.matches("\\d{9}") && Long.parseLong(value) < YEAR_2000 / 1000));
        if ((plausible || named) && stepMillis != 1000 && table.mostly(time, Times::isNumber)) {
            String text = "The column " + Unreadable.quote(table.name(time)) + " was read as "
                    + (steps
                            ? "step numbers. Pass --time-format epoch if it holds times."
                            : "epoch times. Pass --time-format steps if it holds step numbers.");
            notes.add(steps && named ? Note.assumption(Figure.TIMES, text) : Note.doubt(Figure.TIMES, text));
        }
        return steps;
    }

    private int findTime(ReadOptions options) {
        int chosenWork = options.workField() == null ? ABSENT : find(options.workField());
        IntPredicate free = column -> column != deadline && column != chosenWork;
        IntPredicate named = free.and(column -> isTimeName(table.name(column)));
        IntPredicate dates = free.and(column -> table.mostly(column, times::looksLikeDate));
        IntPredicate epochs = free.and(
                column -> table.mostly(column, RECENT_EPOCH.asMatchPredicate()) && !Names.isCount(table.name(column)));
        // Small numbers are times only under a name that is nothing else: "response time" is not one.
        IntPredicate plainlyNamed = named.and(column -> !table.name(column).matches(".+[^a-z]time.*|time.taken"));
        List<IntPredicate> byPreference = List.of(
                // InfluxDB repeats the start of the whole export in each row, before the row's own time.
                named.and(dates).and(column -> table.name(column).equals("_time")),
                named.and(dates),
                dates,
                named.and(epochs),
                plainlyNamed.and(column -> table.mostly(column, Times::isNumber)),
                epochs.and(column -> table.width() > 1),
                plainlyNamed);
        int found = byPreference.stream()
                .mapToInt(this::first)
                .filter(column -> column != ABSENT)
                .findFirst()
                .orElse(ABSENT);
        List<String> values = table.values(0);
        if (found == ABSENT
                && epochs.test(0)
                && values.size() > 2
                && values.equals(values.stream().sorted().toList())) {
            throw new BadInputException(file + ": numbers such as " + values.get(0)
                    + " could be times or work. Pass --time-field 1 or --work-field 1.");
        }
        return found;
    }

    private long[] sampleTimes() {
        List<String> dates = table.values(time);
        List<String> clocks = clock == ABSENT ? List.of() : table.values(clock);
        return IntStream.range(0, dates.size())
                .mapToObj(i -> dates.get(i) + (i < clocks.size() ? " " + clocks.get(i) : ""))
                .flatMapToLong(value -> times.tryParse(value).stream())
                .toArray();
    }

    private long[] gaps() {
        long[] distinct = LongStream.of(sampled).distinct().sorted().toArray();
        return IntStream.range(1, distinct.length)
                .mapToLong(i -> distinct[i] - distinct[i - 1])
                .toArray();
    }

    /** Counts come at regular times, and requests do not. */
    private boolean isEvenlySpaced() {
        long[] gaps = gaps();
        long even = IntStream.range(1, gaps.length)
                .filter(i -> gaps[i] == gaps[i - 1] && gaps[i] > 1000)
                .count();
        return gaps.length > 1 && 10 * even >= 8L * (gaps.length - 1);
    }

    /** A label's values repeat, or else the times do. A remark differs from row to row. */
    private boolean isLabel(int column) {
        List<String> values = table.values(column);
        boolean repeats =
                2 * values.stream().distinct().count() <= values.size() || gaps().length + 1 < 0.6 * sampled.length;
        return repeats
                && (Names.isLabel(table.name(column))
                        || !table.mostly(column, value -> Amount.isOne(value) || times.looksLikeDate(value)));
    }

    private List<Integer> all(IntPredicate wanted) {
        return IntStream.range(0, table.width()).filter(wanted).boxed().toList();
    }

    private int first(IntPredicate wanted) {
        return IntStream.range(0, table.width()).filter(wanted).findFirst().orElse(ABSENT);
    }
}
