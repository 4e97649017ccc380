/**
 * A trace: the work of each key and step, added up from files. Also forecasts made from one, and generated check-ins.
 */
@NullMarked
package las.traces;

import org.jspecify.annotations.NullMarked;
