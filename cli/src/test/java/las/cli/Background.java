package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A {@code las} command on a thread of this JVM, which starts faster than a process. Closing it acts as Ctrl-C does. */
final class Background implements AutoCloseable {
    private static final Pattern URL = Pattern.compile("(http://127\\.0\\.0\\.1:\\d+)/");

    private final StringWriter log = new StringWriter();
    private final Thread thread;

    /** Each argument is a word, or a list of words. */
    Background(Object... args) {
        PrintWriter out = new PrintWriter(log);
        thread = new Thread(() -> Main.run(Map.of(), out, out, Las.words(args).toArray(String[]::new)));
        thread.setDaemon(true);
        thread.start();
    }

    /** The address that a command says it serves at, if {@code log} has one. */
    static Optional<String> url(String log) {
        return URL.matcher(log).results().map(found -> found.group(1)).reduce((earlier, later) -> later);
    }

    String awaitUrl() {
        return await().atMost(Processes.PATIENCE)
                .failFast(this::check)
                .until(() -> url(log.toString()), Optional::isPresent)
                .orElseThrow();
    }

    /** All that it has said so far. */
    String log() {
        return log.toString();
    }

    /** Fails if the command has ended. */
    void check() {
        assertThat(thread.isAlive()).as("las still runs, having said: %s", log).isTrue();
    }

    @Override
    public void close() {
        thread.interrupt();
        await().atMost(Processes.PATIENCE).until(() -> !thread.isAlive());
    }
}
