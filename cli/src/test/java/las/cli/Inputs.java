package las.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import las.traces.CheckIns;

/** Generated input files. */
final class Inputs {
    private Inputs() {}

    static Path checkIns(Path directory, int rows, int days) throws IOException {
        Path file = directory.resolve("check-ins.txt");
        try (Writer out = Files.newBufferedWriter(file)) {
            CheckIns.write(out, rows, days, 7);
        }
        return file;
    }

    /** A table of time, key and count, in steps of ten minutes. Each key starts a step after the one before. */
    static Path manyKeys(Path directory, List<String> keys, int steps) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder table = new StringBuilder("time,key,count\n");
        for (int key = 0; key < keys.size(); key++) {
            for (int step = key % 10; step < steps; step++) {
                long count = random.nextInt(4) == 0
                        ? 0
                        : Math.round(random.nextDouble(50) * (1.2 + Math.sin(step * Math.PI / 72 + key)));
                table.append(Instant.ofEpochSecond(1_700_000_400L + 600L * step) + ",\""
                        + keys.get(key).replace("\"", "\"\"") + "\"," + count + "\n");
            }
        }
        return Files.writeString(directory.resolve("keys.csv"), table);
    }

    static String logLine(Instant time, long bytes) {
        String stamp = DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ENGLISH)
                .format(time.atOffset(ZoneOffset.UTC));
        return "192.0.2.1 - - [" + stamp + "] \"GET / HTTP/1.1\" 200 " + bytes + "\n";
    }

    static void append(Path file, String text) throws IOException {
        Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
}
