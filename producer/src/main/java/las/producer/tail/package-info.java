/** Following a growing log. */
@NullMarked
package las.producer.tail;

import org.jspecify.annotations.NullMarked;
