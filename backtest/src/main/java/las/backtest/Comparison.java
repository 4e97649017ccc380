package las.backtest;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One of the paper's tables, with our ratios beside its own. */
final class Comparison {
    final String title;
    final String method;
    private final List<String> columns;
    private final Map<Contender, double[]> rows = new LinkedHashMap<>();

    Comparison(String title, String method, List<String> columns) {
        this.title = title;
        this.method = method;
        this.columns = columns;
    }

    void add(Contender contender, double... ratios) {
        rows.put(contender, ratios);
    }

    Table toTable() {
        List<String> heading = new ArrayList<>(List.of("policy"));
        columns.forEach(column -> heading.addAll(List.of(column, "(paper)")));
        Table table = new Table(heading);
        rows.forEach((contender, ratios) -> {
            List<String> row = new ArrayList<>(List.of(contender.name()));
            for (int i = 0; i < ratios.length; i++) {
                row.add(String.format(Locale.ROOT, "%.4f", ratios[i]));
                row.add(
                        contender.paper().isEmpty()
                                ? "-"
                                : "(" + Figures.ratio(contender.paper().get(i)) + ")");
            }
            table.add(row);
        });
        return table;
    }

    /** {@code {row: {column: {ratio, paper}}}}. */
    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        rows.forEach((contender, ratios) -> {
            ObjectNode row = json.putObject(contender.name());
            for (int i = 0; i < ratios.length; i++) {
                row.putObject(columns.get(i))
                        .put("ratio", ratios[i])
                        .put(
                                "paper",
                                contender.paper().isEmpty()
                                        ? null
                                        : contender.paper().get(i));
            }
        });
        return json;
    }
}
