/** Tells a file's format, and runs its reader over the bytes. */
@NullMarked
package las.traces.parse;

import org.jspecify.annotations.NullMarked;
