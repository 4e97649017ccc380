package las.traces.prometheus;

import java.io.IOException;
import java.io.UncheckedIOException;

/** The server cannot answer now: it is down, starting, overloaded or too slow. The same query may work later. */
public final class AwayException extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    AwayException(String message) {
        super(message, new IOException(message));
    }
}
