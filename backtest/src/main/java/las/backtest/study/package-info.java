/** Runs policies over a trace, key by key, and adds up their figures. It knows nothing of how they are shown. */
@NullMarked
package las.backtest.study;

import org.jspecify.annotations.NullMarked;
