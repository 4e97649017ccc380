package las.producer.watch.prometheus;

import java.time.Duration;
import java.util.HashSet;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import las.core.Durations;
import las.producer.watch.Pace;
import las.producer.watch.Unmeasured;
import las.producer.watch.prometheus.Scrapes.Scrape;
import las.producer.watch.prometheus.Scrapes.Target;
import org.jspecify.annotations.Nullable;

/**
 * Decides when one key's series make a new measurement: when every one of them has been scraped since the last. Its time
 * is that of the oldest of those scrapes. Times here are by the server's clock.
 */
final class ScrapedQueue {
    private final @Nullable Duration silence;
    private final Pace pace = new Pace();
    private final Counters counters = new Counters();
    private final Set<Target> targets = new HashSet<>();

    /** The newest scrape of the last measurement. */
    private long roundEndMillis = Long.MIN_VALUE;

    private long seenAtMillis;

    /** {@code silence} is the age at which a scrape is stale; null to learn it from their pace. */
    ScrapedQueue(@Nullable Duration silence) {
        this.silence = silence;
    }

    Counters counters() {
        return counters;
    }

    long seenAtMillis() {
        return seenAtMillis;
    }

    /** Whether it would help to be told of a scrape before the first that it is given. */
    boolean lacksPace() {
        return silence == null && roundEndMillis == Long.MIN_VALUE;
    }

    void scrapedEarlier(long timeMillis) {
        pace.add(timeMillis);
    }

    /** The time of the new measurement that {@code scrapes} make, if they make one. With none, it is the present. */
    Optional<Long> take(Set<Scrape> scrapes, long nowMillis) throws Unmeasured {
        seenAtMillis = nowMillis;
        LongSummaryStatistics times =
                scrapes.stream().mapToLong(Scrape::timeMillis).summaryStatistics();
        long oldest = scrapes.isEmpty() ? nowMillis : times.getMin();
        boolean isNew = oldest > roundEndMillis;
        if (isNew) {
            pace.add(oldest);
            roundEndMillis = scrapes.isEmpty() ? nowMillis : times.getMax();
        }
        Duration limit = silence == null ? pace.patience() : silence;
        if (nowMillis - oldest > limit.toMillis()) {
            String age = Durations.format(Duration.ofSeconds((nowMillis - oldest) / 1000));
            throw new Unmeasured(
                    silence == null && pace.gapsSeen() == 0
                            ? "its last scrape is " + age + " old. The next one will show that the exporter lives."
                            : "its last scrape is " + age
                                    + " old, which is stale. Check the exporter, or raise --silence.");
        }
        return isNew ? Optional.of(oldest) : Optional.empty();
    }

    /** Notes the targets behind {@code scrapes}, and returns those that used to be behind this key and are not now. */
    Set<Target> missingTargets(Set<Scrape> scrapes) {
        Set<Target> missing = new HashSet<>(targets);
        for (Scrape scrape : scrapes) {
            Target target = Target.of(scrape.series().labels());
            targets.add(target);
            missing.remove(target);
        }
        return missing;
    }

    void forget(Target target) {
        targets.remove(target);
    }
}
