package las.traces.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import las.traces.read.Note;
import las.traces.text.Amount;
import las.traces.text.Numbers;
import las.traces.text.Sample;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Reads the work of a row from its cells, with the table's decimal mark and unit. */
final class WorkCells {

    private final List<Integer> columns;
    private final Numbers numbers;

    /** The time that the cells give a rate for, or 0. */
    private final long perMillis;

    private final boolean scaled;

    WorkCells(String file, TableSample table, List<Integer> columns, @Nullable Character decimal) {
        this.columns = columns;
        List<Sample> digits = new ArrayList<>();
        long per = 0;
        boolean anyScaled = false;
        for (int column : columns) {
            for (Sample cell : table.column(column)) {
                Amount amount = Amount.of(cell.text());
                digits.add(new Sample(cell.line(), amount.number()));
                per = per == 0 ? amount.perMillis() : per;
                anyScaled |= amount.factor().compareTo(BigDecimal.ONE) != 0;
            }
        }
        perMillis = per;
        scaled = anyScaled;
        numbers = decimal == null ? Numbers.settle(file, digits, table.delimiter()) : Numbers.with(decimal);
    }

    long perMillis() {
        return perMillis;
    }

    Optional<Note> note() {
        return scaled
                ? Optional.of(Note.assumption(
                        Note.Figure.WORK,
                        "Values with a unit were made plain numbers, bytes or seconds: 1.2 K is 1200. They"
                                + " are only as exact as the export rounded them."))
                : Optional.empty();
    }

    /** Among several cells, one with no value is 0, unless none has one. */
    double of(List<String> cells) throws Unreadable {
        if (columns.size() == 1) {
            return of(Cells.at(cells, columns.get(0)));
        }
        double work = Double.NaN;
        for (int column : columns) {
            if (!Numbers.isNoValue(Cells.at(cells, column))) {
                work = (Double.isNaN(work) ? 0 : work) + of(Cells.at(cells, column));
            }
        }
        return Numbers.checked(work, "");
    }

    private double of(String cell) throws Unreadable {
        Amount amount = Amount.of(cell);
        if (amount.perMillis() == 0 || amount.perMillis() == perMillis) {
            return amount.work(numbers);
        }
        if (perMillis == 0) {
            throw new Unreadable("the work " + Unreadable.quote(cell) + " is a rate, and the first rows hold none");
        }
        return amount.work(numbers) * (double) perMillis / (double) amount.perMillis();
    }
}
