/** The report in words: number formats, sentences and tables. The HTML page shows the same ones. */
@NullMarked
package las.backtest.text;

import org.jspecify.annotations.NullMarked;
