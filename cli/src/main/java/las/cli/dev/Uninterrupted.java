package las.cli.dev;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Runs what an interrupt would leave half done on a thread of its own. One that comes meanwhile is kept for the caller. */
final class Uninterrupted {
    private Uninterrupted() {}

    static <T> T get(Supplier<T> action) {
        try {
            return CompletableFuture.supplyAsync(action, task -> new Thread(task, "las-broker").start())
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
