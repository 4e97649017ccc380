/** Makes users' text safe to show. */
@NullMarked
package las.core.internal.text;

import org.jspecify.annotations.NullMarked;
