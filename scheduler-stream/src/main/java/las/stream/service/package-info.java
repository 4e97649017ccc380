/** Runs the topology against a cluster: its Kafka Streams settings, its health and its failures. */
@NullMarked
package las.stream.service;

import org.jspecify.annotations.NullMarked;
