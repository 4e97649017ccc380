/** Results of backtests and demos, and their forms: text, JSON, CSV and HTML. */
@NullMarked
package las.cli.report;

import org.jspecify.annotations.NullMarked;
