/** What is kept for each key, how it turns closed steps into commands, and how it is stored. */
@NullMarked
package las.stream.state;

import org.jspecify.annotations.NullMarked;
