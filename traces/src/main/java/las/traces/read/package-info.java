/** Turns the lines of logs and tables into requests: one class a format, and the detection that picks among them. */
@NullMarked
package las.traces.read;

import org.jspecify.annotations.NullMarked;
