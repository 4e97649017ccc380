package las.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Runs the {@code las} command for tests, in this JVM or as a process of its own. */
final class Las {
    record Result(int exitCode, String out, String err) {
        JsonNode json() {
            if (exitCode != 0) {
                throw new AssertionError("las exited with " + exitCode + ": " + err);
            }
            try {
                return new ObjectMapper().readTree(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private Las() {}

    /** Each argument is a word, or a list of words. */
    static Result run(Object... args) {
        return runWith(Map.of(), args);
    }

    static Result runWith(Map<String, String> environment, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(
                environment,
                new PrintWriter(out),
                new PrintWriter(err),
                words(args).toArray(String[]::new));
        return new Result(exitCode, out.toString(), err.toString());
    }

    /** Starts a process whose output and errors are appended to {@code log}. The caller ends it. */
    static Process start(Path log, Object... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                // A killed process leaves its copy of RocksDB's library behind.
                "-Djava.io.tmpdir=" + log.getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                SlowExit.class.getName()));
        command.addAll(words(args));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
    }

    static List<String> words(Object... args) {
        return Arrays.stream(args)
                .flatMap(arg -> (arg instanceof List<?> list ? list : List.of(arg)).stream())
                .map(String::valueOf)
                .toList();
    }
}
