/** The topology, and its one processor, which joins the packages below: input, then state, then output. */
@NullMarked
package las.stream;

import org.jspecify.annotations.NullMarked;
