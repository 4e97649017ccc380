/** CSV and its kin: cells, the header, and which column holds what. */
@NullMarked
package las.traces.table;

import org.jspecify.annotations.NullMarked;
