/** The settings topic: which settings are in force, which instances run, and who may join them. */
@NullMarked
package las.stream.roster;

import org.jspecify.annotations.NullMarked;
