/** Speed scaling with uniform deadlines: the policies, the offline optimum and the state machine that runs them. */
@NullMarked
package las.core;

import org.jspecify.annotations.NullMarked;
