package las.stream.monitoring;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import las.core.internal.text.Printable;

/** The records that wait for a schema, in all the partitions of an instance. Safe for several threads. */
public final class SchemaWaits {
    private static final int MOST_NAMED = 5;

    /** Records of {@code topic} wait, and the registry is at fault. */
    public record Fault(String topic, String schema, String cause) {}

    /** What waits in one partition. */
    public record Report(int records, List<Fault> faults) {
        public static final Report NOTHING = new Report(0, List.of());
    }

    private final Map<Object, Report> reports = new ConcurrentHashMap<>();

    /** Replaces the report of {@code reporter}. */
    public void put(Object reporter, Report report) {
        if (report.records() == 0) {
            reports.remove(reporter);
        } else {
            reports.put(reporter, report);
        }
    }

    int records() {
        return reports.values().stream().mapToInt(Report::records).sum();
    }

    /** A few whole sentences, which stay the same for as long as the faults do. */
    public List<String> warnings() {
        return reports.values().stream()
                .flatMap(report -> report.faults().stream())
                .map(fault -> Printable.of("Records of " + fault.topic() + " wait for schema " + fault.schema() + ": "
                        + fault.cause() + "."))
                .distinct()
                .sorted()
                .limit(MOST_NAMED)
                .toList();
    }
}
