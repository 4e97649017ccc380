/**
 * The library: settings, a scheduler for one key, backtests and the offline optimum. Every type here is released, and
 * the packages below it are not.
 */
@NullMarked
package las.core;

import org.jspecify.annotations.NullMarked;
