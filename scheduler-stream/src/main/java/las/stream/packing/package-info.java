/** Writes numbers in as few bytes as they need, for the pages that are stored at every step. */
@NullMarked
package las.stream.packing;

import org.jspecify.annotations.NullMarked;
