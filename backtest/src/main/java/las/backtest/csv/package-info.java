/** The figures of every step, for a spreadsheet. */
@NullMarked
package las.backtest.csv;

import org.jspecify.annotations.NullMarked;
