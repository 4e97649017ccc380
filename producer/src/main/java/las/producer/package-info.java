/** Writes to the input topics: the publisher and the heartbeats that sources share, and the replay of a trace. */
@NullMarked
package las.producer;

import org.jspecify.annotations.NullMarked;
