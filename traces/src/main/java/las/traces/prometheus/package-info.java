/** A client for the query API of Prometheus. */
@NullMarked
package las.traces.prometheus;

import org.jspecify.annotations.NullMarked;
