package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Runs {@code las} with output that turns slow once a signal has come. So a line that races with the end of the JVM is
 * lost every time, and not once in a hundred runs.
 */
final class SlowExit {
    private static final int DELAY_MILLIS = 400;

    private SlowExit() {}

    public static void main(String[] args) {
        System.setOut(slowOnExit(System.out));
        System.setErr(slowOnExit(System.err));
        Main.main(args);
    }

    private static PrintStream slowOnExit(PrintStream stream) {
        FilterOutputStream slow = new FilterOutputStream(stream) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (isExiting()) {
                    // Unlike a sleep, this outlasts an interrupt and leaves it set.
                    new CompletableFuture<Boolean>()
                            .completeOnTimeout(true, DELAY_MILLIS, TimeUnit.MILLISECONDS)
                            .join();
                }
                out.write(bytes, offset, length);
            }
        };
        return new PrintStream(slow, true, UTF_8);
    }

    private static boolean isExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException e) {
            return true;
        }
    }
}
