package las.traces.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import las.traces.read.Note;
import las.traces.series.Names;
import las.traces.text.Unreadable;

/**
 * What a table says of its values by repeating their query in each row, as an export of Datadog does.
 *
 * @param perMillis the time that every query gives a rate for, or 0
 * @param doubt present when a query gives a rate, and not all have one unit that is known
 */
record QueryColumn(long perMillis, Optional<Note> doubt) {
    static final QueryColumn NONE = new QueryColumn(0, Optional.empty());

    private static final int QUERIES_JUDGED = 100;

    static QueryColumn of(TableSample table) {
        return IntStream.range(0, table.width())
                .mapToObj(column -> table.values(column).stream()
                        .distinct()
                        .limit(QUERIES_JUDGED)
                        .toList())
                .filter(texts -> texts.stream().anyMatch(Names::isQueryOfRate))
                .findFirst()
                .map(QueryColumn::of)
                .orElse(NONE);
    }

    private static QueryColumn of(List<String> queries) {
        long per = Names.perMillis(queries.get(0));
        if (per > 0
                && queries.stream().allMatch(query -> Names.isQueryOfRate(query) && Names.perMillis(query) == per)) {
            return new QueryColumn(per, Optional.empty());
        }
        String rate = queries.stream().filter(Names::isQueryOfRate).findFirst().orElseThrow();
        return new QueryColumn(
                0,
                Optional.of(
                        Note.doubt(
                                Note.Figure.WORK,
                                "The query " + Unreadable.quote(rate)
                                        + " gives a rate, but not all rows have one known unit."
                                        + " Export one query, and pass --values rate if it is per second, or --values count.")));
    }
}
