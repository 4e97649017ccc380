package las.backtest.paper;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import las.backtest.html.HtmlPage;
import las.core.Series;

/** The paper's experiments, computed afresh. */
public final class Reproduction {
    private final Map<String, PaperTable> tables = new LinkedHashMap<>();
    private final Optional<DayByDay> days;

    /**
     * @param seed draws new random walks in place of the paper's
     * @param trace work in ten-minute steps, for the day-by-day protocol
     */
    public Reproduction(OptionalLong seed, String title, Optional<Series> trace) {
        days = trace.map(work -> new DayByDay(title, work));
        tables.put(
                "table1",
                (seed.isPresent() ? RandomWalks.drawn(seed.getAsLong()) : RandomWalks.ofThePaper()).compare());
        days.ifPresent(protocol -> tables.put("dayByDay", protocol.compare()));
    }

    public String toText() {
        return tables.values().stream()
                .map(table -> table.title + "\n" + table.method + "\n\n"
                        + table.toTable().toText())
                .collect(Collectors.joining("\n"));
    }

    public String toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        tables.forEach((name, table) -> json.set(name, table.toJson()));
        return json + "\n";
    }

    public String toHtml() {
        HtmlPage page = new HtmlPage("The paper's experiments, run again", ZoneOffset.UTC)
                .lead("Our ratios, with the paper's in brackets. A ratio of 1 is the offline optimum.")
                .paragraph("Bamas, Maggiori, Rohwedder and Svensson, Learning Augmented Energy Minimization via Speed"
                        + " Scaling, NeurIPS 2020. Energy is modelled as speed^alpha; it is not measured.");
        tables.values()
                .forEach(table ->
                        page.heading(table.title).paragraph(table.method).table(table.toTable()));
        days.ifPresent(protocol -> protocol.draw(page));
        return page.toHtml();
    }
}
