/**
 * What is expected of the coming steps: published updates, the built-in seasonal forecast, and the measure of a
 * shifted error.
 */
@NullMarked
package las.core.internal.forecast;

import org.jspecify.annotations.NullMarked;
