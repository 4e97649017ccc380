package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import las.avro.SpeedCommand;
import las.cli.status.StatusPage;
import las.schemas.Codec;
import org.junit.jupiter.api.Test;

class StatusPageIT {
    private static final String MARKUP = "</script><b>&amp;+?key=<img src=x onerror=faults.push(1)>";
    private static final String ROWS = "[...document.querySelectorAll('#table tbody tr')].map(row => row.innerText)";
    private static final String SPEEDS = "[...new Set(lasCharts[0].data[1].filter(speed => speed != null))] + ';'";
    private static final String LOST =
            "document.getElementById('lost').innerText + document.getElementById('lost').hidden";

    private final TestCluster test = TestCluster.fresh();

    @Test
    void itShowsKeysAsTextKeepsItsChartUpToDateAndSaysWhenItsServerIsGone() throws Exception {
        test.cluster().ensureTopics(OptionalInt.of(1));
        Codec<SpeedCommand> codec = test.cluster().commands();
        Instant now = Instant.now();
        test.send(List.of(
                TestCluster.commandForAnHour(codec, MARKUP, 1, now.minusSeconds(5400), 30),
                TestCluster.commandForAnHour(codec, "slow", 1, now.minusSeconds(5400), 1),
                TestCluster.commandForAnHour(codec, "slow", 2, now.minusSeconds(1800), 2)));
        int port = Processes.freePort();

        try (Browser browser = new Browser()) {
            try (StatusPage page = new StatusPage(test.cluster(), port)) {
                browser.open(page.url());
                browser.awaitValue(ROWS, MARKUP);
                assertThat(browser.value(ROWS)).contains("stale: the speed was 30");
                browser.value("document.querySelectorAll('#table button')[1].click()");
                browser.awaitValue(SPEEDS, "1,2;");

                test.send(List.of(TestCluster.commandForAnHour(codec, MARKUP, 2, now.minusSeconds(1800), 40)));
                browser.awaitValue(ROWS + "[0]", MARKUP + "\t40");
                browser.value("document.querySelector('#table button').click()");
                browser.awaitValue(SPEEDS, "30,40;");
                assertThat(browser.value("document.querySelector('h2').innerText"))
                        .contains(MARKUP);
                browser.awaitValue("""
                        (({ ctx, bbox }) => ctx.getImageData(bbox.left, bbox.top, bbox.width, bbox.height).data
                            .some((red, i, all) => i % 4 == 0 && all[i + 3] > 200 && all[i + 2] - red > 100))(lasCharts[0])""", "true");

                browser.setWidth(360);
                browser.awaitValue("innerWidth == 360 && document.documentElement.scrollWidth <= innerWidth", "true");
                assertThat(browser.value("document.querySelectorAll('b, img').length + ' ' + faults"))
                        .isEqualTo("0 ");
                assertThat(browser.value("performance.getEntriesByType('resource').map(entry => entry.name).join(' ')")
                                .split(" ", -1))
                        .allMatch(loaded -> loaded.startsWith(page.url()));
                assertThat(browser.value(LOST)).isEqualTo("true");
            }
            browser.awaitValue(LOST, "has lost its server");

            try (StatusPage again = new StatusPage(test.cluster(), port)) {
                browser.awaitValue(LOST, "true");
                assertThat(browser.value("location.href")).isEqualTo(again.url());
            }
        }
    }

    @Test
    void itIsReadOnlyAndAnswersOnlyToTheNamesOfLoopback() throws Exception {
        try (StatusPage page = new StatusPage(test.cluster(), 0)) {
            assertThat(page.url()).startsWith("http://127.0.0.1:");
            assertThat(ask(page, "GET /data", "localhost:8000")).contains(" 200 ", "There is no topic");
            assertThat(ask(page, "POST /data", "localhost")).contains(" 405 ");
            assertThat(ask(page, "GET /data", "localhost.example")).contains(" 403 ");
        }
    }

    private static String ask(StatusPage page, String request, String host) throws Exception {
        URI url = URI.create(page.url());
        try (Socket socket = new Socket(InetAddress.getByName(url.getHost()), url.getPort())) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
