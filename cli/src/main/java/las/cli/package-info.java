/** The {@code las} command. */
@NullMarked
package las.cli;

import org.jspecify.annotations.NullMarked;
