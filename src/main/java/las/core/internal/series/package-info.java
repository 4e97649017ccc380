/** Holds a number for each of many steps, in memory that follows the steps that are not 0. */
@NullMarked
package las.core.internal.series;

import org.jspecify.annotations.NullMarked;
