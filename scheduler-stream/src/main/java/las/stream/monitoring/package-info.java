/** What the scheduler tells its operator in metrics. */
@NullMarked
package las.stream.monitoring;

import org.jspecify.annotations.NullMarked;
