package las.producer.watch.prometheus;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import las.traces.prometheus.PrometheusClient;
import las.traces.prometheus.TimeSeries;
import org.jspecify.annotations.Nullable;

/** When each stored series that a query reads was last scraped, by the server's clock. */
final class Scrapes {
    /** What Prometheus scrapes a series from. */
    record Target(String job, String instance) {
        static Target of(Map<String, String> labels) {
            return new Target(labels.getOrDefault("job", ""), labels.getOrDefault("instance", ""));
        }
    }

    /** One stored series. */
    record Stored(String selector, Map<String, String> labels) {}

    record Scrape(Stored series, long timeMillis) {}

    private final List<Scrape> all = new ArrayList<>();
    private final List<Scrape> unlabelled = new ArrayList<>();
    private final Map<String, List<Scrape>> byKey = new HashMap<>();

    /** {@code keyLabel} is null when all series belong to one key. */
    Scrapes(PrometheusClient client, @Nullable Query query, @Nullable String keyLabel) throws InterruptedException {
        this(client, query, keyLabel, null);
    }

    /** As things stood {@code at} an earlier time; null for the present. */
    Scrapes(PrometheusClient client, @Nullable Query query, @Nullable String keyLabel, @Nullable Instant at)
            throws InterruptedException {
        for (String selector : query == null ? List.<String>of() : query.selectors()) {
            String times = "timestamp(" + selector + ")";
            for (TimeSeries series : (at == null ? client.query(times) : client.query(times, at)).series()) {
                long millis = Math.round(1000 * series.points().get(0).value());
                Scrape scrape = new Scrape(new Stored(selector, series.labels()), millis);
                String key = keyLabel == null ? null : series.labels().get(keyLabel);
                (key == null ? unlabelled : byKey.computeIfAbsent(key, unused -> new ArrayList<>())).add(scrape);
                all.add(scrape);
            }
        }
    }

    /** Those with the key's label, and those with none. If the query made the label up, any may be behind the key. */
    Set<Scrape> behind(String key) {
        List<Scrape> own = new ArrayList<>(byKey.getOrDefault(key, List.of()));
        own.addAll(unlabelled);
        return Set.copyOf(own.isEmpty() ? all : own);
    }

    static OptionalLong oldest(Set<Scrape> scrapes) {
        return scrapes.stream().mapToLong(Scrape::timeMillis).min();
    }

    static Set<Stored> series(Set<Scrape> scrapes) {
        return scrapes.stream().map(Scrape::series).collect(Collectors.toSet());
    }
}
