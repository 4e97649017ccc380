package las.stream.waiting;

import java.util.ArrayList;
import java.util.List;
import las.schemas.SchemaAwaited;
import las.schemas.Warnings;
import las.stream.monitoring.SchemaWaits;

/** Tells the log and the instance's {@link SchemaWaits} of one partition's waiting records. */
final class WaitingNews {
    private final SchemaWaits waits;
    private final Warnings warnings = new Warnings();
    private SchemaWaits.Report told = SchemaWaits.Report.NOTHING;

    WaitingNews(SchemaWaits waits) {
        this.waits = waits;
    }

    void tell(Lines lines) {
        SchemaWaits.Report report =
                lines.isEmpty() ? SchemaWaits.Report.NOTHING : new SchemaWaits.Report(lines.records(), faultsOf(lines));
        if (!report.equals(told)) {
            told = report;
            waits.put(this, report);
        }
    }

    private List<SchemaWaits.Fault> faultsOf(Lines lines) {
        List<SchemaWaits.Fault> faults = new ArrayList<>();
        for (Line line : lines.all()) {
            SchemaAwaited awaited = line.awaited;
            if (awaited != null && awaited.isFault()) {
                faults.add(new SchemaWaits.Fault(line.name.topic(), line.name.schema(), awaited.getMessage()));
                warnings.warn("waits", line.name.toString(), () -> {
                    line.logged = true;
                    return "Waiting: " + awaited.getMessage() + ". " + whatWaits(line) + " are kept until it comes ("
                            + line.records() + " in this partition, such as one of the key \""
                            + line.first().key()
                            + "\"). Other keys go on.";
                });
            }
        }
        return faults;
    }

    void ended(Line line) {
        if (line.logged) {
            warnings.warn("ended", line.name.toString(), () -> whatWaits(line) + " wait no longer.");
        }
    }

    void close() {
        waits.put(this, SchemaWaits.Report.NOTHING);
    }

    private static String whatWaits(Line line) {
        return "The records of " + line.name.topic() + " that need schema " + line.name.schema();
    }
}
