/** The scheduler's settings as values: as flags, as the JSON that topics hold, and with a key's own laid over them. */
@NullMarked
package las.stream.settings;

import org.jspecify.annotations.NullMarked;
