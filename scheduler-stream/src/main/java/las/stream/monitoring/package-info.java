/** What the scheduler tells its operator: metrics, and warnings at a bounded rate. */
@NullMarked
package las.stream.monitoring;

import org.jspecify.annotations.NullMarked;
