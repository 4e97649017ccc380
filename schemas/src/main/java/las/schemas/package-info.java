/** What every client shares: topic names, client settings, the Avro serde, and warnings at a bounded rate. */
@NullMarked
package las.schemas;

import org.jspecify.annotations.NullMarked;
