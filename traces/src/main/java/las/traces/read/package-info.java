/** What a caller gives to a reader and gets from it, and what each format implements. */
@NullMarked
package las.traces.read;

import org.jspecify.annotations.NullMarked;
