/** The live demo: real consumer groups whose size the pipeline sets, with and without queue reports. */
@NullMarked
package las.cli.live;

import org.jspecify.annotations.NullMarked;
