/** Decodes and checks input records, and hands each to its key's state. Each kind of input has one class. */
@NullMarked
package las.stream.input;

import org.jspecify.annotations.NullMarked;
