/** The byte format of a saved scheduler: numbered pages, each of which starts with its version. */
@NullMarked
package las.core.internal.state;

import org.jspecify.annotations.NullMarked;
