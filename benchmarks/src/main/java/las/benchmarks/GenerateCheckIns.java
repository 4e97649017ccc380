package las.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import las.traces.CheckIns;

/** Writes a generated file of BrightKite's size and span to the given path. */
final class GenerateCheckIns {
    private static final int ROWS = 4_700_000;
    private static final int DAYS = 940;

    private GenerateCheckIns() {}

    public static void main(String[] args) throws IOException {
        try (Writer out = Files.newBufferedWriter(Path.of(args[0]))) {
            CheckIns.write(out, ROWS, DAYS, 1);
        }
    }
}
