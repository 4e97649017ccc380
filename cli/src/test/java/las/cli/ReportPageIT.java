package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the page in Chromium. Skipped where there is none, except in CI. */
class ReportPageIT {
    private static final String HOSTILE_KEY = "</script><b>";

    /** Runs in the page: zooms one chart by dragging, and leaves what it sees in the title. */
    private static final String PROBE = """
            <script>addEventListener("load", () => setTimeout(async () => {
              const [first, second] = lasCharts, box = first.over.getBoundingClientRect(), before = second.scales.x.max;
              const mouse = (target, type, x) => target.dispatchEvent(
                  new MouseEvent(type, {clientX: box.left + x, clientY: box.top + 20, bubbles: true, movementX: 1}));
              mouse(first.over, "mousedown", 20); mouse(first.over, "mousemove", 90); mouse(document, "mouseup", 90);
              await new Promise(done => setTimeout(done, 100));
              const inked = plot => plot.ctx.getImageData(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height)
                  .data.some((value, i, all) => i % 4 == 0 && all[i + 3] > 200 && Math.abs(value - all[i + 2]) > 100);
              document.title = ["inked=" + lasCharts.filter(inked).length, "zoomed=" + (second.scales.x.max < before),
                  "bold=" + document.querySelectorAll("b").length, "errors=" + errors,
                  "fits=" + (document.documentElement.scrollWidth <= innerWidth),
                  "key=" + [...document.querySelectorAll("td")].some(cell => cell.textContent == "<" + "/script><b>")].join(" ");
            }, 100));</script>""";

    @ParameterizedTest
    @ValueSource(strings = {"1200,900", "380,800"})
    void theChartsDrawAndZoomAndAKeyStaysText(String window, @TempDir Path directory) throws Exception {
        Path page = directory.resolve("page.html");
        Las.run(
                "backtest",
                Inputs.manyKeys(directory, List.of(HOSTILE_KEY, "b"), 87 * 144),
                "--key-field",
                "key",
                "--zone",
                "Europe/Paris",
                "--report",
                page);
        String html = Files.readString(page);
        assertThat(html).contains("not measured").doesNotContainPattern("(src|href)=\"");
        Files.writeString(
                page,
                html.replace("<body>", "<body><script>var errors = 0; onerror = () => { errors++; };</script>")
                        + PROBE);
        List<String> command = Browser.command(
                Browser.newProfile(),
                "--window-size=" + window,
                "--virtual-time-budget=5000",
                "--dump-dom",
                page.toUri().toString());

        String dom = Tools.output(directory, command);

        assertThat(dom.replaceFirst("(?s).*?<title>(.*?)</title>.*", "$1"))
                .isEqualTo("inked=6 zoomed=true bold=0 errors=0 fits=true key=true");
    }
}
