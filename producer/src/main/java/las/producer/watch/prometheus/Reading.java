package las.producer.watch.prometheus;

import java.util.List;
import java.util.Set;
import las.core.Series;
import las.producer.watch.Unmeasured;
import las.producer.watch.prometheus.Scrapes.Scrape;
import las.traces.prometheus.TimeSeries;

/**
 * What one query said of one key.
 *
 * @param option the option that gave the query, for messages
 * @param scrapes those of the stored series behind {@code series}
 */
record Reading(String option, List<TimeSeries> series, Set<Scrape> scrapes) {
    /** The sum of the series, if there are some and each is an amount of work. */
    double sum() throws Unmeasured {
        if (series.isEmpty()) {
            throw new Unmeasured(option + " matches no series. Check the query and the exporter.");
        }
        double sum = 0;
        for (TimeSeries one : series) {
            double value = one.points().get(0).value();
            sum += value;
            if (!Series.isWork(value) || !Series.isWork(sum)) {
                throw new Unmeasured(option + " gives " + value + ". It must give a number from 0 to 1e30.");
            }
        }
        return sum;
    }
}
