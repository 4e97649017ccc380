/** The report for programs. Its field names are released. */
@NullMarked
package las.backtest.json;

import org.jspecify.annotations.NullMarked;
