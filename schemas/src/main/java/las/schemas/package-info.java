/** Topic names, client settings and the Avro serde. */
@NullMarked
package las.schemas;

import org.jspecify.annotations.NullMarked;
