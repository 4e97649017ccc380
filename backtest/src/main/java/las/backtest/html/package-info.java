/** The report as one HTML file with charts, which needs no network. */
@NullMarked
package las.backtest.html;

import org.jspecify.annotations.NullMarked;
