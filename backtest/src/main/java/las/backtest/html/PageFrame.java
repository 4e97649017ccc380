package las.backtest.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** What every page of ours has: its look, the chart library, and a policy that lets it load nothing from outside. */
public final class PageFrame {
    private static final String CHART_LIBRARY = "/META-INF/resources/webjars/uplot/1.6.30/";

    private PageFrame() {}

    /**
     * One HTML file. No argument is escaped.
     *
     * @param allowed more directives of the content security policy, each after a semicolon
     */
    public static String around(String title, String allowed, String style, String body, String script) {
        return """
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'%s">
                <title>%s</title>
                <style>%s%s%s</style></head>
                <body>%s
                <script>/* uPlot. %s */
                %s</script>
                <script>%s</script></body></html>
                """.formatted(
                        allowed,
                        title,
                        resource(PageFrame.class, CHART_LIBRARY + "dist/uPlot.min.css"),
                        resource(PageFrame.class, "report.css"),
                        style,
                        body,
                        resource(PageFrame.class, CHART_LIBRARY + "LICENSE"),
                        resource(PageFrame.class, CHART_LIBRARY + "dist/uPlot.iife.min.js"),
                        script);
    }

    /** The text of a file that is packed beside {@code owner}. */
    public static String resource(Class<?> owner, String name) {
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
