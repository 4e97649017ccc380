package las.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The first screen of an HTML report, as a reader sees it. */
record ReportPage(String headline, List<String> cards, String firstScreen) {
    private static final Pattern CARD = Pattern.compile("<dt>(.*?)</dt><dd><strong>(.*?)</strong><span>(.*?)</span>");

    static ReportPage read(Path file) throws IOException {
        String html = Files.readString(file);
        String top = html.substring(html.indexOf("<main>"), html.indexOf("<h2>"));
        return new ReportPage(
                top.replaceFirst("(?s).*?class=\"lead\"><p>(.*?)</p>.*", "$1"),
                CARD.matcher(top)
                        .results()
                        .map(card -> card.group(1) + ": " + card.group(2) + " (" + card.group(3) + ")")
                        .toList(),
                top.replaceAll("<[^>]*>", " "));
    }
}
