/** Turns measurements of a real queue into arrivals and queue reports. Each kind of queue has a package below. */
@NullMarked
package las.producer.watch;

import org.jspecify.annotations.NullMarked;
