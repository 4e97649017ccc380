package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import las.avro.QueueReport;
import las.producer.watch.prometheus.PrometheusWatch;
import las.schemas.StatusServer;
import las.schemas.StatusServer.Answer;
import las.traces.prometheus.PrometheusClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus that scrapes an exporter of the test's own. Each test has metrics of its own. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WatchPrometheusIT {
    private static final Map<String, String> EXPORTED = new ConcurrentHashMap<>();
    private static StatusServer exporter;
    private static TestPrometheus prometheus;

    private final Watched watched = new Watched();

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        exporter = new StatusServer("127.0.0.1", 0, request -> Answer.metrics(String.join("", EXPORTED.values())));
        prometheus = new TestPrometheus(directory)
                .scraping(URI.create(exporter.url()).getPort(), Duration.ofMillis(200))
                .start();
    }

    @AfterAll
    static void stop() {
        exporter.close();
        if (prometheus != null) {
            prometheus.close();
        }
    }

    /** Each line is a metric's name after {@code prefix}, with its labels and its value. Apostrophes stand for quotes. */
    private static void export(String prefix, String... lines) {
        EXPORTED.put(prefix, (prefix + String.join("\n" + prefix, lines) + "\n").replace('\'', '"'));
    }

    private PrometheusWatch watch(String arrived, String depth, String keyLabel, Duration silence) {
        return new PrometheusWatch(
                new PrometheusClient(prometheus.url(), Processes.PATIENCE),
                new PrometheusWatch.Options(arrived, depth, "key", keyLabel, silence, Duration.ofSeconds(1)),
                Clock.systemUTC(),
                watched.problems);
    }

    private void expect(PrometheusWatch watch, String key, int arrived, int depth) {
        watched.until(watch, () -> assertThat(watched.arrivedAndDepth(key)).containsExactly(arrived, depth));
    }

    private void expectNote(PrometheusWatch watch, String text) {
        watched.notes.clear();
        watched.until(watch, () -> assertThat(watched.notes).anyMatch(note -> note.contains(text)));
    }

    @Test
    void theSeriesOfAKeyAreAddedUpAndEachCounterResetsByItself() {
        PrometheusWatch watch = watch("sum by (q) (a_in)", "sum by (q) (a_ready + a_busy)", "q", Processes.PATIENCE);
        export("a_", "in{q='x',pod='1'} 900", "in{q='x',pod='2'} 500", "ready{q='x'} 5", "busy{q='x'} 2");
        expect(watch, "x", 0, 7);

        export(
                "a_",
                "in{q='x',pod='1'} 3",
                "in{q='x',pod='2'} 510",
                "ready{q='x'} 9",
                "busy{q='x'} 2",
                "in{q='y'} 77",
                "ready{q='y'} 1",
                "busy{q='y'} 0");
        expect(watch, "x", 13, 11);
        expect(watch, "y", 0, 1);
        assertThat(watched.reports("x")).map(QueueReport::getTime).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void whatIsMissingOrNoAmountIsNeverZeroAndItsArrivalsAreNotLost() {
        PrometheusWatch watch = watch("b_in", "sum(b_depth) or vector(0)", null, Processes.PATIENCE);
        export("b_", "in 10", "depth 5");
        expect(watch, "key", 0, 5);

        export("b_", "in 20", "depth NaN");
        expectNote(watch, "--depth gives NaN");
        export("b_", "in 20", "depth -1");
        expectNote(watch, "--depth gives -1");
        export("b_", "in 20");
        expectNote(watch, "no scraped series is behind --depth");
        export("b_", "depth 5");
        expectNote(watch, "--arrived matches no series");
        export("b_", "in 30", "depth 6");
        expect(watch, "key", 20, 6);

        assertThat(watched.reports("key")).map(QueueReport::getDepth).containsOnly(5.0, 6.0);
    }

    @Test
    void aSampleThatLingersIsReportedOnceAndThenIsStale() throws InterruptedException {
        PrometheusWatch patient = watch(null, "max(c_depth) * 2", null, Duration.ofHours(1));
        long stamp = System.currentTimeMillis() - 150_000;
        export("c_", "depth 4 " + stamp);
        expect(patient, "key", 0, 8);
        watched.poll(patient);
        assertThat(watched.reports("key"))
                .map(report -> report.getTime().toEpochMilli())
                .containsExactly(stamp);

        watched.arrivals("key").clear();
        expectNote(watch(null, "max(c_depth) * 2", null, Duration.ofSeconds(10)), "stale");
        expectNote(watch(null, "max(c_depth) * 2", null, null), "The next one will show");
        assertThat(watched.reports("key")).hasSize(1);
        assertThat(watched.arrivals("key")).isEmpty();

        export("c_", "depth 5 " + (stamp + 130_000));
        expect(patient, "key", 0, 10);
        watched.reports("key").clear();
        watched.poll(watch(null, "c_depth", null, null));
        assertThat(watched.reports("key"))
                .as("a scrape of 20 s ago is fresh at that pace")
                .hasSize(1);
    }

    /** Last, since Prometheus takes five seconds to scrape again after its restart. */
    @Test
    @Order(Integer.MAX_VALUE)
    void theCommandRefusesAWrongQueryAndOutlastsAnOutage() throws IOException {
        TestCluster test = TestCluster.fresh();
        List<Object> command =
                List.of("watch", "prometheus", "--url", prometheus.url(), "--interval", "100ms", "--silence", "1m");
        export("d_", "in 10", "depth 5");
        expect(watch("d_in", "d_depth", null, null), "key", 0, 5);
        assertThat(Las.run(command, "--depth", "sum(", test.options()).err()).contains("refused the query sum(");
        assertThat(Las.run(command, "--depth", "d_depth", "--arrived", "rate(d_in[1m])")
                        .err())
                .contains("running total");

        test.cluster().ensureTopics(OptionalInt.empty());
        var reports = test.cluster().queueReports();
        prometheus.close();
        try (Background watch = new Background(command, "--arrived", "d_in", "--depth", "d_depth", test.options())) {
            await().failFast(watch::check).until(() -> watch.log().contains("cannot connect"));
            prometheus.start();
            await().failFast(watch::check).until(() -> !test.values(reports).isEmpty());
        }
        assertThat(test.values(reports)).map(QueueReport::getDepth).containsOnly(5.0);
    }
}
