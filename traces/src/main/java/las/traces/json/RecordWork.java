package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import las.traces.read.Fields;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Values;
import las.traces.series.Names;
import las.traces.text.Amount;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Which field of a file's records holds the work, and whether the records are a series rather than requests. */
final class RecordWork {
    /** Null when each record counts as 1. */
    final @Nullable String field;

    final Optional<Measure> measure;
    final Optional<Note> note;

    private final List<Parsed> records;
    private final List<String> labels;

    RecordWork(List<Parsed> records, RecordTime time, ReadOptions options) {
        this.records = records;
        List<String> names = records.stream()
                .limit(3)
                .flatMap(record ->
                        JsonText.flat(record.object()).keySet().stream().limit(100))
                .distinct()
                .filter(name -> !time.isIn(name) && !name.equalsIgnoreCase(options.keyField()))
                .toList();
        boolean requests = records.stream().anyMatch(record -> RecordKind.of(record.object()) == RecordKind.REQUEST);
        List<String> numbers = names.stream().filter(this::isNumeric).toList();
        List<String> counts = numbers.stream()
                .filter(name -> requests
                        ? name.matches(
                                "(?i)(?:(?:req|request|hit|doc)s?_?)?count|hits|(?:(?:num|total)_?)?requests(?:_?total)?")
                        : Names.isCount(name)
                                || Names.isRate(name)
                                || Names.isCounter(name)
                                || name.matches("(?i)sum|rate")
                                || (names.size() == 1 && !Names.isDetail(name)))
                .toList();
        boolean implied = options.workField() == null && options.values() != null && counts.size() == 1;
        field = implied ? counts.get(0) : options.namedWorkField();
        note = field == null && options.workField() == null && !counts.isEmpty()
                ? Optional.of(Note.doubt(
                        Note.Figure.WORK,
                        "Each record was counted as 1, though it has " + Fields.list(counts)
                                + ". If that is its work, pass --work-field " + Unreadable.word(counts.get(0))
                                + ". --work-field none counts records."))
                : Optional.empty();
        boolean series = field != null
                && (options.values() != null || !(requests || (Names.isDetail(field) && names.size() > 1)));
        measure = field != null && series ? Optional.of(measure(field)) : Optional.empty();
        labels = series
                ? names.stream()
                        .filter(name -> !name.equalsIgnoreCase(field) && isLabel(name))
                        .toList()
                : List.of();
    }

    private Measure measure(String name) {
        long per = values(name).stream()
                .mapToLong(value -> Amount.of(value).perMillis())
                .max()
                .orElse(0);
        return new Measure(name, per > 0 ? Values.RATE : null, per, Measure.Stamp.UNKNOWN, 0);
    }

    String labels(JsonNode record) {
        return labels.stream()
                .map(name -> String.valueOf(RecordFields.find(record, name)))
                .collect(Collectors.joining("\n"));
    }

    private boolean isNumeric(String name) {
        return 2 * values(name).stream().filter(Amount::isOne).count() >= records.size();
    }

    private boolean isLabel(String name) {
        List<String> values = values(name);
        return (Names.isLabel(name) || !isNumeric(name))
                && 2 * values.stream().distinct().count() <= values.size();
    }

    private List<String> values(String name) {
        return records.stream()
                .flatMap(record -> Stream.ofNullable(RecordFields.find(record.object(), name)))
                .toList();
    }
}
