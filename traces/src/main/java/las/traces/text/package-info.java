/** The pieces that all formats share: lines, and the spellings of times and numbers. */
@NullMarked
package las.traces.text;

import org.jspecify.annotations.NullMarked;
