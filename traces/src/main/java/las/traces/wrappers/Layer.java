package las.traces.wrappers;

import las.traces.text.Line;
import org.jspecify.annotations.Nullable;

/**
 * One wrapper, peeled off a line.
 *
 * @param wrapper its name, for the user
 * @param stream for a wrapper that splits long lines, which of its streams this is; parts join only within a stream
 * @param partial true when {@code inner} goes on in the next line of the stream
 */
record Layer(String wrapper, Line inner, @Nullable String stream, boolean partial) {}
