/** When a step closes: the timing rules, where one key stands in time, and how far a task has provably read. */
@NullMarked
package las.stream.clock;

import org.jspecify.annotations.NullMarked;
