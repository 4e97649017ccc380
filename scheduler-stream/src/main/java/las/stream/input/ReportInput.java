package las.stream.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import las.avro.QueueReport;
import las.avro.WaitingWork;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.feedback.Measurement;
import las.schemas.PromptDecoder;
import las.schemas.Warnings;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.state.KeyStates;

/** How much work of a live key really waits. */
record ReportInput(PromptDecoder<QueueReport> codec, KeyStates states, LoopTiming timing, Warnings warnings)
        implements InputKind<QueueReport> {
    private static final int MOST_AGES = 100;

    @Override
    public void accept(String key, QueueReport report, long sentMillis, long nowMillis) throws Rejected {
        // A depth has been measured by the time its record is sent, whatever the clock of its source says.
        long time = Math.min(Fields.time("time", report.getTime(), sentMillis), sentMillis);
        double depth = Fields.work("depth", report.getDepth(), Reason.BAD_REPORT);
        if (report.getAges().size() > MOST_AGES) {
            throw new Rejected(
                    Reason.BAD_REPORT,
                    "the report has " + report.getAges().size() + " ages. Send at most " + MOST_AGES + ".");
        }
        List<Measurement.Age> ages = new ArrayList<>();
        for (WaitingWork part : report.getAges()) {
            ages.add(new Measurement.Age(
                    Math.min(Fields.time("ages.since", part.getSince(), sentMillis), time),
                    Fields.work("ages.work", part.getWork(), Reason.BAD_REPORT)));
        }
        ages.sort(Comparator.comparingLong(Measurement.Age::sinceMillis));
        // The first test spares nearly every report the look-up of its key's deadline.
        if (sentMillis - time > timing.recentMillis(1)
                && sentMillis - time
                        > timing.recentMillis(states.settingsOf(key).deadlineSteps())) {
            warnings.warn(
                    "old report",
                    () -> "A queue report for \"" + key + "\" was " + (sentMillis - time) / 1000
                            + " s old when it was sent, which is too old to use. Check its source's clock, and report more often.");
        }
        states.report(key, new Measurement(time, depth, ages), sentMillis, nowMillis);
    }
}
