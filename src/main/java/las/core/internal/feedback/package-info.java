/**
 * Plans on a real queue: what waits and since when, how much of a command gets done, and how long new capacity takes
 * to start.
 */
@NullMarked
package las.core.internal.feedback;

import org.jspecify.annotations.NullMarked;
