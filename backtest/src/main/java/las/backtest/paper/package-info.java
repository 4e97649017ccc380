/** The paper's experiments, run again and set beside its own figures. */
@NullMarked
package las.backtest.paper;

import org.jspecify.annotations.NullMarked;
