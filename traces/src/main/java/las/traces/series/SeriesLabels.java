package las.traces.series;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells labels that name a series from those that only describe a row, such as the day of the week. */
final class SeriesLabels {
    private SeriesLabels() {}

    /** Joins the series of a key if they take long turns on one running total, rather than run side by side. */
    static List<Rows> joinIfOne(List<Rows> series) {
        return series.stream()
                .collect(Collectors.groupingBy(rows -> rows.key, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(parts -> (parts.size() > 1 ? join(parts) : parts).stream())
                .toList();
    }

    private static List<Rows> join(List<Rows> parts) {
        Rows all = new Rows(parts.get(0).key);
        for (Rows part : parts) {
            for (int i = 0; i < part.size; i++) {
                all.add(part.times[i], part.values[i], part.lines[i]);
            }
        }
        Rows joined = all.sorted();
        long falls = IntStream.range(1, joined.size)
                .filter(i -> joined.values[i] < joined.values[i - 1])
                .count();
        boolean turns = parts.stream()
                .anyMatch(part ->
                        part.times[0] > joined.times[0] && part.times[0] < parts.get(0).times[parts.get(0).size - 1]);
        return turns && joined.gaps().length == joined.size - 1 && 20 * falls <= joined.size ? List.of(joined) : parts;
    }
}
