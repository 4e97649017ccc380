/** A simulated queue, and how long its work waits. */
@NullMarked
package las.backtest.queue;

import org.jspecify.annotations.NullMarked;
