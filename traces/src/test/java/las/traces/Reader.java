package las.traces;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import las.core.Durations;
import las.core.Series;
import las.traces.read.Format;
import las.traces.read.ReadOptions;
import las.traces.read.Values;

/** Reads text as a file for tests, with options named as on the command line. */
final class Reader {
    static final Instant START = Instant.parse("2024-03-13T10:00:00Z");

    final List<String> log = new ArrayList<>();

    private final Path file;
    private final Map<String, String> options = new HashMap<>();

    /** {@code words} is options and their values, such as "work-field bytes step 1m", or null. */
    Reader(Path directory, String words) {
        file = directory.resolve("input");
        String[] parts = words == null || words.isEmpty() ? new String[0] : words.split(" ", -1);
        for (int i = 0; i < parts.length; i += 2) {
            options.put(parts[i], parts[i + 1]);
        }
    }

    ReadOptions options() {
        return new ReadOptions(
                Durations.parse(options.getOrDefault("step", "10m")),
                ZoneId.of(options.getOrDefault("zone", "UTC")),
                options.containsKey("format") ? Format.fromId(options.get("format")) : null,
                options.get("time-field"),
                options.get("time-format"),
                options.get("work-field"),
                ReadOptions.DEFAULT_KEY,
                options.get("key-field"),
                null,
                null,
                options.containsKey("values")
                        ? Values.valueOf(options.get("values").toUpperCase(Locale.ROOT))
                        : null,
                options.get("pattern"));
    }

    Trace read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    Trace read(byte[] bytes) throws IOException {
        return Trace.read(List.of(Files.write(file, bytes).toString()), options(), false, log::add);
    }

    /** The start as a time of day, then each step's work, for each key: "a 10:00 1 0 2; b 10:10 3". */
    static String summary(Trace trace) {
        return trace.keys().stream()
                .map(key -> {
                    Series work = trace.work(key);
                    Instant start =
                            Instant.ofEpochMilli(work.firstStep() * trace.step().toMillis());
                    return (key.equals(ReadOptions.DEFAULT_KEY) ? "" : key + " ")
                            + start.toString().replace("2024-03-13T", "").replace(":00Z", "") + " "
                            + DoubleStream.of(work.toArray())
                                    .mapToObj(value -> BigDecimal.valueOf(value)
                                            .round(new MathContext(10))
                                            .stripTrailingZeros()
                                            .toPlainString())
                                    .collect(Collectors.joining(" "));
                })
                .collect(Collectors.joining("; "));
    }
}
