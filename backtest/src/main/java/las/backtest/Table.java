package las.backtest;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import las.core.internal.text.Printable;

/** Rows of text under a heading. The first column names the row, and the others hold figures. */
final class Table {
    private static final int MAX_NAME_WIDTH = 60;

    private final List<List<String>> rows = new ArrayList<>();

    Table(List<String> heading) {
        rows.add(heading);
    }

    void add(List<String> row) {
        rows.add(row);
    }

    String toText() {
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

    String toHtml() {
        return "<div class=\"scroll\"><table><thead>" + htmlRow(rows.get(0), "th") + "</thead><tbody>"
                + rows.stream().skip(1).map(row -> htmlRow(row, "td")).collect(Collectors.joining())
                + "</tbody></table></div>\n";
    }

    private static String htmlRow(List<String> row, String tag) {
        return row.stream().map(cell -> Page.element(tag, cell)).collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }
}
