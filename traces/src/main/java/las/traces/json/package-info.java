/** JSON, as one object a line or as a whole document. */
@NullMarked
package las.traces.json;

import org.jspecify.annotations.NullMarked;
