/** A broker and a schema registry for development, in this process. */
@NullMarked
package las.cli.dev;

import org.jspecify.annotations.NullMarked;
