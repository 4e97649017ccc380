/** Input records that cannot be decoded until the registry gives their schema: their order, their bounds and their end. */
@NullMarked
package las.stream.waiting;

import org.jspecify.annotations.NullMarked;
