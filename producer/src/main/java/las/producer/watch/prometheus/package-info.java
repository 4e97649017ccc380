/** Measures queues from a counter and a gauge in Prometheus, once for each scrape. */
@NullMarked
package las.producer.watch.prometheus;

import org.jspecify.annotations.NullMarked;
