/** The ways out for an input record that cannot be used where it is: the dead letters, and its own partition. */
@NullMarked
package las.stream.output;

import org.jspecify.annotations.NullMarked;
