/** Takes measurements from JSON lines, which may be lost, doubled or out of order. */
@NullMarked
package las.producer.watch.lines;

import org.jspecify.annotations.NullMarked;
