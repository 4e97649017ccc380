package las.traces.table;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.Note;
import las.traces.read.Note.Figure;
import las.traces.series.Names;
import las.traces.text.Amount;
import las.traces.text.Unreadable;

/** Finds the columns of a table that hold the work. With none, each row counts as 1. */
final class WorkColumns {
    /** A number with something around it that is no known unit, such as 45% or $3. */
    private static final Pattern ODD_AMOUNT =
            Pattern.compile("[$€£<>~≈]\\h*\\d[\\d.,]*\\D*|\\d[\\d.,]*(\\h+\\D+|[%‰€\\p{L}]{1,3})");

    private final String file;
    private final TableSample table;
    private final boolean timed;
    private final int rows;
    private final boolean evenlySpaced;

    /** The columns that hold no time, deadline or key. */
    private final List<Integer> free;

    private final List<Note> notes;

    WorkColumns(String file, TableSample table, List<Integer> free, int time, boolean evenlySpaced, List<Note> notes) {
        this.file = file;
        this.table = table;
        this.free = free;
        this.evenlySpaced = evenlySpaced;
        this.notes = notes;
        timed = time != Columns.ABSENT;
        rows = timed ? table.values(time).size() : 0;
    }

    List<Integer> find() {
        List<Integer> named = all(column -> Names.isCount(table.name(column))
                && (isNumeric(column) || table.name(column).matches("count|work") || table.width() <= 2));
        List<Integer> candidates = named.isEmpty() ? unnamed() : named;
        if (candidates.size() > 1) {
            throw new BadInputException(file + ": the work could be in any of the columns " + list(candidates)
                    + ". Name one with --work-field, join several with +, or pass --work-field none to count rows.");
        }
        if (!timed) {
            // Text with several numbers in it may be times that we cannot read, so the rows are not taken for steps.
            boolean timesBeside = !all(column -> !isNumeric(column)
                            && table.mostly(column, value -> value.matches("(?s)\\D*+\\d++\\w*+\\W\\D*+\\d.*")))
                    .isEmpty();
            return timesBeside ? List.of() : candidates;
        }
        List<Integer> others = all(column -> isNumeric(column)
                && !candidates.contains(column)
                && !table.name(column).isEmpty());
        if (candidates.isEmpty()) {
            checkCountingRows(others);
        } else if (others.stream().anyMatch(this::mayBeWork)) {
            notes.add(Note.assumption(
                    Figure.WORK,
                    "The work is from the column " + list(candidates) + ", not from " + list(others)
                            + ". Pass --work-field for another, or for several joined with +."));
        }
        return candidates;
    }

    private List<Integer> unnamed() {
        if (!timed) {
            return all(column -> isNumeric(column)
                    && !table.name(column).matches("index|id")
                    && (table.header().isEmpty() || !table.name(column).isEmpty()));
        }
        if (free.size() == 1 && evenlySpaced && table.values(free.get(0)).isEmpty()) {
            // A series with no values is reported as such, and does not become 1 a row.
            return free;
        }
        List<Integer> candidates = all(this::mayBeWork);
        if (free.size() > 1 && !candidates.isEmpty() && rows < 3) {
            throw new BadInputException(
                    file + ": the rows are too few to tell whether " + list(candidates.subList(0, 1))
                            + " is the work. Name it with --work-field, or pass --work-field none to count rows.");
        }
        boolean rates = candidates.stream()
                .anyMatch(
                        column -> table.mostly(column, value -> Amount.of(value).perMillis() > 0));
        return free.size() > 1 && !evenlySpaced && !rates ? List.of() : candidates;
    }

    private boolean mayBeWork(int column) {
        boolean physical = table.mostly(column, value -> Amount.of(value).physical());
        return isNumeric(column)
                && (table.header().isEmpty() || !Names.isDetail(table.name(column)))
                && (evenlySpaced || !physical);
    }

    /** Counting rows is right for requests. For an export whose numbers were missed it is silently wrong. */
    private void checkCountingRows(List<Integer> numeric) {
        if (evenlySpaced || (free.size() == 1 && rows < 3)) {
            for (int column : all(each -> !isNumeric(each) && table.mostly(each, ODD_AMOUNT.asMatchPredicate()))) {
                throw new BadInputException(file + ": the column " + list(List.of(column)) + " has values such as "
                        + Unreadable.quote(table.values(column).get(0))
                        + ", whose unit is not known. Export plain numbers, or"
                        + " pass --work-field none to count rows.");
            }
        }
        List<Integer> suspects =
                evenlySpaced ? free : numeric.stream().filter(this::mayBeWork).toList();
        if (!suspects.isEmpty()) {
            notes.add(Note.doubt(
                    Figure.WORK,
                    "Each row was counted as 1" + (evenlySpaced ? ", though they are evenly spaced, as totals are" : "")
                            + ". If the work is in " + list(suspects)
                            + ", name it with --work-field. --work-field none counts rows."));
        }
    }

    private boolean isNumeric(int column) {
        return table.mostly(column, Amount::isOne);
    }

    private List<Integer> all(IntPredicate wanted) {
        return free.stream().filter(wanted::test).toList();
    }

    private String list(List<Integer> columns) {
        return Fields.list(columns.stream().map(table::title).toList());
    }
}
