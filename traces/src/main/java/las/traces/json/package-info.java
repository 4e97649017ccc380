/** Records with named fields: JSON lines, whole JSON documents, and logfmt. */
@NullMarked
package las.traces.json;

import org.jspecify.annotations.NullMarked;
