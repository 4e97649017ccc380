/** Runs policies over a trace, and reports on them. */
@NullMarked
package las.backtest;

import org.jspecify.annotations.NullMarked;
