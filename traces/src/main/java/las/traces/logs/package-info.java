/** Logs of plain text, with one request a line. */
@NullMarked
package las.traces.logs;

import org.jspecify.annotations.NullMarked;
