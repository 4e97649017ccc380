/** What a schedule means on a fixed fleet: its energy, its waits, and the machines that it needs. */
@NullMarked
package las.backtest.fleet;

import org.jspecify.annotations.NullMarked;
