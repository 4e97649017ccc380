/**
 * Real machines: a measured power curve, a fixed fleet, an elastic pool, and the choice of a level or a replica count.
 * Backtests and actuators run this same code.
 */
@NullMarked
package las.core.internal.hardware;

import org.jspecify.annotations.NullMarked;
