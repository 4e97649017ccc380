/** The Kafka Streams application: its topology, clock, state and metrics. */
@NullMarked
package las.stream;

import org.jspecify.annotations.NullMarked;
