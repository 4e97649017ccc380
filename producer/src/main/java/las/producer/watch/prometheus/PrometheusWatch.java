package las.producer.watch.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.producer.Heartbeats;
import las.producer.KeyFlood;
import las.producer.Problems;
import las.producer.watch.Measurement;
import las.producer.watch.PolledSource;
import las.producer.watch.Reporter;
import las.producer.watch.Unmeasured;
import las.producer.watch.prometheus.Scrapes.Scrape;
import las.producer.watch.prometheus.Scrapes.Target;
import las.schemas.Cluster;
import las.traces.prometheus.Answer;
import las.traces.prometheus.AwayException;
import las.traces.prometheus.PrometheusClient;
import las.traces.prometheus.TimeSeries;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Measures queues from a counter and a gauge. The series of one key are added up.
 *
 * <p>Each scrape gives one report, with the scrape's time. Between scrapes a key gets only heartbeats, until its last
 * scrape is stale.
 */
public final class PrometheusWatch implements PolledSource {
    private static final Set<String> RATES = Set.of("rate", "irate", "increase", "delta", "idelta", "deriv");
    private static final Duration FORGET_AFTER = Duration.ofHours(1);

    /** A smaller difference between the server's clock and ours is left alone. */
    private static final int SKEW_MILLIS = 1000;

    /** The keys of one exporter share a look. Those that get none learn their pace from their next scrape. */
    private static final int LOOKS_BACK_PER_POLL = 20;

    /**
     * What to ask.
     *
     * @param arrived a running total; null when another source sends the arrivals
     * @param keyLabel the label that holds the key; null when every series belongs to {@code key}
     * @param silence the age at which a scrape is stale; null to learn it from their pace
     */
    public record Options(
            @Nullable String arrived,
            String depth,
            String key,
            @Nullable String keyLabel,
            @Nullable Duration silence,
            Duration interval) {}

    private final PrometheusClient client;
    private final Options options;
    private final InstantSource clock;
    private final Problems problems;
    private final KeyFlood flood;
    private final @Nullable Query arrived;
    private final Query depth;
    private final Map<String, ScrapedQueue> queues = new HashMap<>();
    private boolean checked;

    public PrometheusWatch(PrometheusClient client, Options options, InstantSource clock, Problems problems) {
        this.client = client;
        this.options = options;
        this.clock = clock;
        this.problems = problems;
        flood = new KeyFlood(problems::tellAnyway, "Give --key-field a label with few values, or narrow the queries.");
        arrived = options.arrived() == null ? null : Query.of(options.arrived());
        depth = Query.of(options.depth());
        if (arrived != null && arrived.functions().stream().anyMatch(RATES::contains)) {
            throw new BadInputException("--arrived must be a running total. Give the counter itself, without rate(),"
                    + " increase() or the like.");
        }
    }

    @Override
    public void poll(Reporter reporter) throws Unmeasured, InterruptedException {
        try {
            if (!checked) {
                // So that a refusal quotes what the user wrote, and not a query that was derived from it.
                client.query(options.depth());
                if (options.arrived() != null) {
                    client.query(options.arrived());
                }
                checked = true;
            }
            new Round().report(reporter);
        } catch (AwayException e) {
            throw new Unmeasured(String.valueOf(e.getMessage()));
        }
    }

    /** The answers of one poll. Scrape times are read before and after the values, to notice a scrape in between. */
    private final class Round {
        private final Scrapes arrivedBefore = new Scrapes(client, arrived, options.keyLabel());
        private final Scrapes depthBefore = new Scrapes(client, depth, options.keyLabel());
        private final Map<String, List<TimeSeries>> totals = arrived == null ? Map.of() : byKey("--arrived", arrived);
        private final Map<String, List<TimeSeries>> depths = byKey("--depth", depth);
        private final Scrapes arrivedAfter = new Scrapes(client, arrived, options.keyLabel());
        private final Scrapes depthAfter = new Scrapes(client, depth, options.keyLabel());
        private final Map<Instant, Scrapes> earlier = new HashMap<>();
        private final long serverMillis;
        private final long skewMillis;
        private @Nullable Set<Target> down;

        Round() throws Unmeasured, InterruptedException {
            long asked = clock.millis();
            serverMillis =
                    client.query("time()").series().get(0).points().get(0).timeMillis();
            long answered = clock.millis();
            boolean agrees = serverMillis > asked - SKEW_MILLIS && serverMillis < answered + SKEW_MILLIS;
            skewMillis = agrees ? 0 : serverMillis - (asked + answered) / 2;
        }

        void report(Reporter reporter) throws Unmeasured, InterruptedException {
            Set<String> keys = new TreeSet<>(depths.keySet());
            keys.addAll(totals.keySet());
            if (keys.size() > Reporter.MAX_KEYS) {
                throw new BadInputException("the queries give " + keys.size() + " keys, and the limit is "
                        + Reporter.MAX_KEYS + ". Narrow them, or check --key-field.");
            }
            flood.count(keys.size());
            for (String key : List.copyOf(queues.keySet())) {
                boolean crowded = queues.size() > 2 * Reporter.MAX_KEYS;
                long absent = serverMillis - queue(key).seenAtMillis();
                if (!keys.contains(key) && (crowded || absent > FORGET_AFTER.toMillis())) {
                    queues.remove(key);
                    reporter.forget(key);
                }
            }
            keys.addAll(queues.keySet());
            if (keys.isEmpty()) {
                throw new Unmeasured(client.address() + ": the queries match no series. Check them and the exporter.");
            }
            Duration lease = Heartbeats.leaseFor(keys.size(), options.interval());
            for (String key : keys) {
                String name = client.address() + ", key " + Unreadable.quote(key) + ": ";
                try {
                    report(key, reporter, lease);
                    problems.solved("key " + key, name + "measured again.");
                } catch (Unmeasured e) {
                    problems.tell(
                            "key " + key, name + e.getMessage() + " Meanwhile it gets no report and no heartbeat.");
                }
            }
        }

        private void report(String key, Reporter reporter, Duration lease) throws Unmeasured, InterruptedException {
            Reading waiting = new Reading("--depth", depths.getOrDefault(key, List.of()), depthAfter.behind(key));
            Reading total = new Reading("--arrived", totals.getOrDefault(key, List.of()), arrivedAfter.behind(key));
            double work = waiting.sum();
            if (arrived != null) {
                total.sum();
            }
            if (waiting.scrapes().isEmpty() && !depth.selectors().isEmpty()) {
                throw new Unmeasured("no scraped series is behind --depth. Check the query and the exporter.");
            }
            if (!waiting.scrapes().equals(depthBefore.behind(key))
                    || !total.scrapes().equals(arrivedBefore.behind(key))) {
                // The values may be of two scrapes. The next poll reads them again.
                reporter.alive(key, lease);
                return;
            }
            Set<Scrape> scrapes = new HashSet<>(waiting.scrapes());
            scrapes.addAll(total.scrapes());
            ScrapedQueue queue = queue(key);
            checkTargets(queue, scrapes);
            if (queue.lacksPace()) {
                lookBack(key, scrapes).ifPresent(queue::scrapedEarlier);
            }
            Optional<Long> time = queue.take(scrapes, serverMillis);
            if (time.isEmpty()) {
                reporter.alive(key, lease);
                return;
            }
            double increase = arrived == null
                    ? 0
                    : queue.counters()
                            .increase(total.series(), arrived.isBare(), Scrapes.series(total.scrapes()), time.get());
            reporter.add(new Measurement(key, time.get() - skewMillis, increase, work, List.of()), lease);
        }

        /** The time of the scrape before {@code scrapes}, which tells at once how old a scrape may get. */
        private OptionalLong lookBack(String key, Set<Scrape> scrapes) throws InterruptedException {
            OptionalLong oldest = Scrapes.oldest(scrapes);
            if (oldest.isEmpty()) {
                return oldest;
            }
            Instant before = Instant.ofEpochMilli(oldest.getAsLong() - 1);
            if (!earlier.containsKey(before) && earlier.size() < LOOKS_BACK_PER_POLL) {
                earlier.put(before, new Scrapes(client, depth, options.keyLabel(), before));
            }
            Scrapes found = earlier.get(before);
            return found == null ? OptionalLong.empty() : Scrapes.oldest(found.behind(key));
        }

        /** A target that was taken away is no longer part of the queue. One that fails hides a part of it. */
        private void checkTargets(ScrapedQueue queue, Set<Scrape> scrapes) throws Unmeasured, InterruptedException {
            for (Target target : queue.missingTargets(scrapes)) {
                if (down == null) {
                    down = client.query("up == 0").series().stream()
                            .map(series -> Target.of(series.labels()))
                            .collect(Collectors.toSet());
                }
                if (down.contains(target)) {
                    throw new Unmeasured("the exporter at " + Unreadable.quote(target.instance())
                            + " is down, so a part of the queue is unknown. Start it, or take it out of the targets.");
                }
                queue.forget(target);
            }
        }
    }

    private ScrapedQueue queue(String key) {
        return queues.computeIfAbsent(key, unused -> new ScrapedQueue(options.silence()));
    }

    private Map<String, List<TimeSeries>> byKey(String option, Query query) throws Unmeasured, InterruptedException {
        Answer answer = client.query(query.text());
        if (!answer.warnings().isEmpty()) {
            throw new Unmeasured(client.address() + ": the answer to " + option + " may be incomplete ("
                    + answer.warnings().get(0) + "). Check the server and the query.");
        }
        Map<String, List<TimeSeries>> byKey = new HashMap<>();
        for (TimeSeries series : answer.series()) {
            if (series.points().size() != 1) {
                throw new BadInputException(option + " gives a range of values. Take the [range] off the query.");
            }
            String label = options.keyLabel();
            String key = label == null ? options.key() : series.labels().getOrDefault(label, "");
            if (key.isEmpty() || key.getBytes(UTF_8).length > Cluster.MAX_KEY_BYTES) {
                problems.tell(
                        option,
                        "A series of " + option + " is left out, as its label "
                                + Unreadable.quote(String.valueOf(label))
                                + " is missing or over " + Cluster.MAX_KEY_BYTES + " bytes. It has "
                                + Unreadable.quote(
                                        String.join(", ", series.labels().keySet())) + ". Check --key-field.");
            } else {
                byKey.computeIfAbsent(key, unused -> new ArrayList<>()).add(series);
            }
        }
        return byKey;
    }
}
