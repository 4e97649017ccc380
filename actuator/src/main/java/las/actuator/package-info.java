/** Subscribers to the speed topic: they print commands, or make a machine follow them. */
@NullMarked
package las.actuator;

import org.jspecify.annotations.NullMarked;
