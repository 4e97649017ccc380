/** Traces and forecasts, and their way into Kafka. */
@NullMarked
package las.producer;

import org.jspecify.annotations.NullMarked;
