/** Reads a machine's measured power curve from a table. */
@NullMarked
package las.traces.power;

import org.jspecify.annotations.NullMarked;
