package las.traces.table;

import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.ReadOptions;
import las.traces.text.Numbers;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Which column of a table holds what, by the user's choice, else by the names, else by the values. */
final class Columns {
    static final int ABSENT = -1;

    private static final Pattern TIME = Pattern.compile(
            "(.*[^a-z])?(time|timestamp|date|datetime|ts|epoch|period|release|arrival|start|t|ds|step)([^a-z].*)?");
    private static final Pattern STEP = Pattern.compile("step|release|arrival");
    private static final Pattern COUNT = Pattern.compile(
            "(.*[^a-z])?(count|value|requests|work|hits|load|forecast|prediction|predicted)([^a-z].*)?|n|y");

    /** Numbers that describe one request. They are not counts, and are work only when the user says so. */
    private static final Pattern DETAIL = Pattern.compile(
            "(.*[^a-z])?(id|status|code|bytes|size|length|duration|latency|time|ms|port|user|index|lat|lon)([^a-z].*)?|");

    private static final Pattern CLOCK =
            Pattern.compile("(?i)\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h*([ap]m|z|[-+][\\d:]+)?");
    private static final Pattern RECENT_EPOCH = Pattern.compile("(\\d{9}|[12]\\d{9})(\\d{3}){0,3}([.,]\\d+)?");

    final int time;

    /** The time of day, when the date has a column of its own. */
    final int clock;

    final int work;
    final int deadline;

    /** True when the time column counts steps. */
    final boolean countsSteps;

    private final String file;
    private final TableSample table;
    private final Times times;

    Columns(String file, TableSample table, Times times, ReadOptions options) {
        this.file = file;
        this.table = table;
        this.times = times;
        deadline = first(column -> name(column).matches("deadline|due"));
        time = options.timeField() == null ? findTime(options) : chosen("--time-field", options.timeField());
        boolean dateOnly =
                time != ABSENT && table.mostly(time, value -> !value.contains(":") && times.looksLikeDate(value));
        if (time != ABSENT) {
            times.settleOrder(file, table.column(time));
        }
        clock = dateOnly ? first(column -> table.mostly(column, CLOCK.asMatchPredicate())) : ABSENT;
        countsSteps = time != ABSENT
                && options.timeFormat() == null
                && STEP.matcher(name(time)).matches()
                && table.mostly(time, value -> value.matches("\\d{1,8}([.,]\\d+)?"));
        String workField = options.workField();
        work = workField == null
                ? findWork(options.keyField())
                : workField.equals(ReadOptions.NO_FIELD) ? ABSENT : chosen("--work-field", workField);
        if (time == ABSENT && work == ABSENT) {
            throw new BadInputException(file + ": found no column of times among " + Fields.list(names())
                    + ". Name it with --time-field, and its spelling with --time-format.");
        }
        if (time != ABSENT
                && !countsSteps
                && options.timeFormat() == null
                && table.values(time).stream().allMatch(value -> value.matches("[2-6]\\d{4}([.,]\\d+)?"))) {
            throw new BadInputException(file + ": times such as "
                    + table.values(time).stream().findFirst().orElse("") + " could be a"
                    + " spreadsheet's days or plain seconds. Pass --time-format excel or --time-format epoch.");
        }
    }

    /** Whether {@code cell} is one word that tables often name a time or an amount by. */
    static boolean isUsualName(String cell) {
        String name = cell.toLowerCase(Locale.ROOT);
        return name.matches("[a-z]{2,}")
                && (TIME.matcher(name).matches() || COUNT.matcher(name).matches());
    }

    /** The column with this name, or with this number counted from 1. */
    int find(String field) {
        int named = table.header().indexOf(field.strip().toLowerCase(Locale.ROOT));
        return named >= 0 ? named : first(column -> field.equals(String.valueOf(column + 1)));
    }

    /** Each column's name, or else its number. */
    List<String> names() {
        return IntStream.range(0, table.width())
                .mapToObj(column -> name(column).isEmpty() ? String.valueOf(column + 1) : name(column))
                .toList();
    }

    private int chosen(String option, String field) {
        int column = find(field);
        if (column == ABSENT) {
            throw Fields.noSuchField(file, option, field, names());
        }
        return column;
    }

    private int findTime(ReadOptions options) {
        int chosenWork = options.workField() == null ? ABSENT : find(options.workField());
        IntPredicate free = column -> column != deadline && column != chosenWork;
        IntPredicate named = free.and(column -> TIME.matcher(name(column)).matches());
        IntPredicate dates = free.and(column -> table.mostly(column, times::looksLikeDate));
        IntPredicate epochs = free.and(column -> table.mostly(column, RECENT_EPOCH.asMatchPredicate())
                && !COUNT.matcher(name(column)).matches());
        // Small numbers are times only under a name that is nothing else: "response time" is not one.
        IntPredicate plainlyNamed = named.and(column -> !name(column).matches(".+[^a-z]time.*|time.taken"));
        List<IntPredicate> byPreference = List.of(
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

    private int findWork(@Nullable String keyField) {
        int key = keyField == null ? ABSENT : find(keyField);
        IntPredicate free = column -> column != time && column != clock && column != deadline && column != key;
        IntPredicate numeric = free.and(column -> table.mostly(column, Numbers::looksLikeNumber));
        List<Integer> candidates =
                all(free.and(column -> COUNT.matcher(name(column)).matches())
                        .and(numeric.or(column -> name(column).matches("count|work") || table.width() <= 2)));
        if (candidates.isEmpty()) {
            boolean named = !table.header().isEmpty();
            candidates = all(numeric.and(column -> time == ABSENT
                    ? !name(column).matches("index|id")
                            && !(named && name(column).isEmpty())
                    : !named || !DETAIL.matcher(name(column)).matches()));
            if (time != ABSENT
                    && all(free).size() > 1
                    && !candidates.isEmpty()
                    && table.values(time).size() < 3) {
                throw new BadInputException(file + ": the rows are too few to tell whether "
                        + Unreadable.quote(names().get(candidates.get(0)))
                        + " is the work. Name it with --work-field, or pass --work-field none to count rows.");
            }
            if (time != ABSENT && all(free).size() > 1 && !isEvenlySpaced()) {
                return ABSENT;
            }
        }
        if (candidates.size() > 1) {
            throw new BadInputException(file + ": the work could be in any of the columns "
                    + Fields.list(candidates.stream().map(names()::get).toList())
                    + ". Name one with --work-field, or pass --work-field none to count rows.");
        }
        int found = candidates.isEmpty() ? ABSENT : candidates.get(0);
        boolean timesBeside = time == ABSENT
                && !all(free.and(numeric.negate())
                                .and(column -> table.mostly(column, value -> value.matches("(?s).*\\d.*\\W.*\\d.*"))))
                        .isEmpty();
        // Text with several numbers in it may be times that we cannot read, so the rows are not taken for steps.
        return timesBeside ? ABSENT : found;
    }

    /** Counts come at regular times, and requests do not. */
    private boolean isEvenlySpaced() {
        List<String> dates = table.values(time);
        List<String> clocks = clock == ABSENT ? List.of() : table.values(clock);
        long[] distinct = IntStream.range(0, dates.size())
                .mapToObj(i -> dates.get(i) + (i < clocks.size() ? " " + clocks.get(i) : ""))
                .flatMapToLong(value -> times.tryParse(value).stream())
                .distinct()
                .sorted()
                .toArray();
        long even = IntStream.range(2, distinct.length)
                .filter(i -> distinct[i] - distinct[i - 1] == distinct[i - 1] - distinct[i - 2]
                        && distinct[i] - distinct[i - 1] > 1000)
                .count();
        return distinct.length > 2 && 10 * even >= 8L * (distinct.length - 2);
    }

    private String name(int column) {
        return column < table.header().size() ? table.header().get(column) : "";
    }

    private List<Integer> all(IntPredicate wanted) {
        return IntStream.range(0, table.width()).filter(wanted).boxed().toList();
    }

    private int first(IntPredicate wanted) {
        return IntStream.range(0, table.width()).filter(wanted).findFirst().orElse(ABSENT);
    }
}
