/** The two topics of settings: which are in force, which instances run and who may join them, and what keys have of their own. */
@NullMarked
package las.stream.roster;

import org.jspecify.annotations.NullMarked;
