package las.backtest.paper;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import las.backtest.text.Figures;
import las.backtest.text.Table;

/** One of the paper's tables, with our ratios beside its own. */
final class PaperTable {
    final String title;
    final String method;
    private final List<String> columns;
    private final Map<PaperPolicy, double[]> rows = new LinkedHashMap<>();

    PaperTable(String title, String method, List<String> columns) {
        this.title = title;
        this.method = method;
        this.columns = columns;
    }

    void add(PaperPolicy policy, double... ratios) {
        rows.put(policy, ratios);
    }

    Table toTable() {
        List<String> heading = new ArrayList<>(List.of("policy"));
        columns.forEach(column -> heading.addAll(List.of(column, "(paper)")));
        Table table = new Table(heading);
        rows.forEach((policy, ratios) -> {
            List<String> row = new ArrayList<>(List.of(policy.name()));
            for (int i = 0; i < ratios.length; i++) {
                row.add(String.format(Locale.ROOT, "%.4f", ratios[i]));
                row.add(
                        policy.paper().isEmpty()
                                ? "-"
                                : "(" + Figures.ratio(policy.paper().get(i)) + ")");
            }
            table.add(row);
        });
        return table;
    }

    /** {@code {row: {column: {ratio, paper}}}}. */
    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        rows.forEach((policy, ratios) -> {
            ObjectNode row = json.putObject(policy.name());
            for (int i = 0; i < ratios.length; i++) {
                row.putObject(columns.get(i))
                        .put("ratio", ratios[i])
                        .put(
                                "paper",
                                policy.paper().isEmpty() ? null : policy.paper().get(i));
            }
        });
        return json;
    }
}
