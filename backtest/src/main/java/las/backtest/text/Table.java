package las.backtest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import las.core.internal.text.Printable;

/** Rows of text under a heading. The first column names the row, and the others hold figures. */
public final class Table {
    private static final int MAX_NAME_WIDTH = 60;

    private final List<List<String>> rows = new ArrayList<>();

    public Table(List<String> heading) {
        rows.add(heading);
    }

    public void add(List<String> row) {
        rows.add(row);
    }

    public String toText() {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            String name = Printable.of(row.get(0));
            text.append(name).append(" ".repeat(Math.max(0, Math.min(MAX_NAME_WIDTH, widths[0]) - name.length())));
            for (int column = 1; column < widths.length; column++) {
                text.append(" ".repeat(2 + widths[column] - row.get(column).length()))
                        .append(row.get(column));
            }
            text.append('\n');
        }
        return text.toString();
    }

    /** The heading first. */
    public List<List<String>> rows() {
        return List.copyOf(rows);
    }
}
