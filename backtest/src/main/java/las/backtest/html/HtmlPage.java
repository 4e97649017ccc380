package las.backtest.html;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import las.backtest.text.Answer.Card;
import las.backtest.text.Table;

/** One HTML file that needs no network. Every method takes plain text and escapes it. */
public final class HtmlPage {
    private final String title;
    private final ZoneId zone;
    private final StringBuilder body = new StringBuilder();
    private final ArrayNode charts = JsonNodeFactory.instance.arrayNode();

    /** Charts show times in {@code zone}. */
    public HtmlPage(String title, ZoneId zone) {
        this.title = title;
        this.zone = zone;
        body.append(element("h1", title));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    public HtmlPage lead(String text) {
        body.append("<div class=\"lead\">").append(element("p", text)).append("</div>\n");
        return this;
    }

    HtmlPage notes(List<String> texts) {
        texts.forEach(text ->
                body.append("<div class=\"note\">").append(element("p", text)).append("</div>\n"));
        return this;
    }

    public HtmlPage heading(String text) {
        body.append(element("h2", text));
        return this;
    }

    public HtmlPage paragraph(String text) {
        body.append(element("p", text)).append('\n');
        return this;
    }

    HtmlPage cards(List<Card> cards) {
        body.append("<dl class=\"cards\">");
        cards.forEach(card -> body.append("<div>" + element("dt", card.label()) + "<dd>"
                + element("strong", card.value()) + element("span", card.detail()) + "</dd></div>"));
        body.append("</dl>\n");
        return this;
    }

    public HtmlPage table(Table table) {
        List<List<String>> rows = table.rows();
        body.append("<div class=\"scroll\"><table><thead>" + row(rows.get(0), "th") + "</thead><tbody>");
        rows.stream().skip(1).forEach(cells -> body.append(row(cells, "td")));
        body.append("</tbody></table></div>\n");
        return this;
    }

    private static String row(List<String> cells, String tag) {
        return cells.stream().map(cell -> element(tag, cell)).collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }

    public HtmlPage chart(String heading, String caption, Chart chart) {
        heading(heading)
                .paragraph(caption + (chart.bucket() > 1 ? " Each point is the mean of " + chart.bucket() + "." : ""));
        body.append("<div class=\"chart\"></div>\n");
        charts.add(chart.toJson().put("title", heading));
        return this;
    }

    public String toHtml() {
        String data = JsonNodeFactory.instance
                .objectNode()
                .put("zone", zone.getId())
                .set("charts", charts)
                .toString();
        // No text in the data can then end the script element.
        String content = "<main>" + body + "</main>\n<script type=\"application/json\" id=\"data\">"
                + data.replace("<", "\\u003c") + "</script>";
        return PageFrame.around(escape(title), "", "", content, PageFrame.resource(HtmlPage.class, "report.js"));
    }
}
