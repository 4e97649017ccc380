/** Turns series of counts, rates and counter readings into the work of each step. */
@NullMarked
package las.traces.series;

import org.jspecify.annotations.NullMarked;
