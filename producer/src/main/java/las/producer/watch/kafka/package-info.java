/** Measures the queue of a Kafka consumer group, from its offsets. */
@NullMarked
package las.producer.watch.kafka;

import org.jspecify.annotations.NullMarked;
