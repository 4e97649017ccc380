/** Puts a policy, a forecast and a backlog together as the scheduler of one key. */
@NullMarked
package las.core.internal.engine;

import org.jspecify.annotations.NullMarked;
