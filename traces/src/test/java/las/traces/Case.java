package las.traces;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A made-up input and its right reading, from the files under {@code cases}. There each starts with "=== " and a title,
 * then has lines such as "> options: work-field bytes", and then the input.
 *
 * @param expected "work" as {@link Reader#summary} gives it, or words of an "error"; also the lines "skipped", and words
 *     of a "doubt" or an "assumption". A case that names no doubt must raise none.
 */
record Case(String title, Map<String, String> expected, String input) {
    static List<Case> all() throws IOException {
        List<Case> cases = new ArrayList<>();
        for (String name : List.of("series", "times", "logs", "wrappers", "documents")) {
            try (InputStream in = Case.class.getResourceAsStream("/cases/" + name + ".txt")) {
                Stream.of(new String(in.readAllBytes(), UTF_8).split("(?m)^=== ", -1))
                        .skip(1)
                        .map(Case::parse)
                        .forEach(cases::add);
            }
        }
        return cases;
    }

    private static Case parse(String text) {
        List<String> lines = text.strip().lines().toList();
        Map<String, String> expected = new HashMap<>();
        lines.stream()
                .filter(line -> line.startsWith("> "))
                .map(line -> line.substring(2).split(": ", 2))
                .forEach(pair -> expected.put(pair[0], pair[1]));
        return new Case(
                lines.get(0), expected, String.join("\n", lines.subList(1 + expected.size(), lines.size())) + "\n");
    }

    Reader reader(Path directory) {
        return new Reader(directory, expected.get("options"));
    }

    @Override
    public String toString() {
        return title;
    }
}
