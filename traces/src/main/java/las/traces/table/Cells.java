package las.traces.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.List;
import las.traces.text.Unreadable;

/** Cuts the rows of a table into trimmed cells. */
public final class Cells {
    /** The delimiter of a table with one column. No line holds it. */
    static final char NONE = '\0';

    private Cells() {}

    /** Empty cells at the end of the row are dropped, so an empty row has none. */
    public static List<String> of(String row, char delimiter) throws Unreadable {
        List<String> cells = new ArrayList<>();
        if (row.indexOf('"') >= 0) {
            try {
                cells.addAll(CsvReader.builder()
                        .fieldSeparator(delimiter)
                        .trimWhitespacesAroundQuotes(true)
                        .ofSingleCsvRecord(row)
                        .getFields());
            } catch (CsvParseException e) {
                throw new Unreadable("its quotes do not pair up: " + Unreadable.quote(row));
            }
        } else {
            int from = 0;
            for (int to = row.indexOf(delimiter); to >= 0; to = row.indexOf(delimiter, from)) {
                cells.add(row.substring(from, to));
                from = to + 1;
            }
            cells.add(row.substring(from));
        }
        cells.replaceAll(cell -> cell.replace('\u00A0', ' ').strip());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    /** Empty for a column that the row does not reach. */
    static String at(List<String> cells, int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Whether {@code row} ends inside a quoted cell, which then goes on in the next line. */
    static boolean endsInQuotes(String row, char delimiter) {
        if (row.indexOf('"') < 0) {
            return false;
        }
        boolean quoted = false;
        boolean mayOpen = true;
        for (int i = 0; i < row.length(); i++) {
            char c = row.charAt(i);
            if (c == '"' && (quoted || mayOpen)) {
                quoted = !quoted;
                mayOpen = true;
            } else if (!quoted && c != ' ') {
                mayOpen = c == delimiter;
            }
        }
        return quoted;
    }
}
