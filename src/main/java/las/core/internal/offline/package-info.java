/** Schedules that are computed for a whole input at once: the optima, and the plans for a table of jobs. */
@NullMarked
package las.core.internal.offline;

import org.jspecify.annotations.NullMarked;
