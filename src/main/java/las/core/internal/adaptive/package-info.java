/** The default policy, and the mix of guesses that it plans for. */
@NullMarked
package las.core.internal.adaptive;

import org.jspecify.annotations.NullMarked;
