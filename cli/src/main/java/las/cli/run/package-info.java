/** Runs the parts of a pipeline on threads of one process, and stops them in order. */
@NullMarked
package las.cli.run;

import org.jspecify.annotations.NullMarked;
