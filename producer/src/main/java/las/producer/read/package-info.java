/** The one reading path: from the bytes of a log or table to requests. */
@NullMarked
package las.producer.read;

import org.jspecify.annotations.NullMarked;
