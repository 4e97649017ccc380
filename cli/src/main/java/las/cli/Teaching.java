package las.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import las.backtest.text.Figures;
import las.backtest.text.Table;
import las.core.PolicyKind;
import las.core.Settings;
import las.producer.Lesson;
import las.producer.Publisher;
import las.schemas.Cluster;
import las.stream.settings.SchedulerSettings;

/** Sends old logs for their keys to learn from, and puts in words what they teach. */
final class Teaching {
    private static final int KEYS_LISTED = 20;

    private Teaching() {}

    /** Returns the report, once the broker has the whole lesson. */
    static String teach(List<String> files, InputOptions input, TimeOptions time, Cluster cluster, PrintWriter err)
            throws InterruptedException {
        SchedulerStep.Read read =
                SchedulerStep.OF_A_LESSON.read(time, taken -> input.read(files, taken, err), cluster, err);
        Lesson lesson = new Lesson(read.trace(), Instant.now());
        try (Publisher publisher =
                        new Publisher(cluster, List.of(cluster.topics().arrivals()));
                Progress progress = new Progress(err, "Teaching", lesson.steps())) {
            lesson.send(publisher, progress::reach);
        }
        return table(lesson, read.trace().step())
                + "Each key takes this up at its next command, and none of it is scheduled. The scheduler logs when it has it.\n"
                + read.settings()
                        .inForce()
                        .map(flags -> limits(SchedulerSettings.of(flags).settings()))
                        .orElse("");
    }

    private static String table(Lesson lesson, Duration step) {
        Table table = new Table(List.of("key", "from", "to", "work", "teaches"));
        lesson.spans().entrySet().stream().limit(KEYS_LISTED).forEach(entry -> {
            Lesson.Span span = entry.getValue();
            long first = span.work().firstStep();
            table.add(List.of(
                    entry.getKey(),
                    Instant.EPOCH.plus(step.multipliedBy(first)).toString(),
                    Instant.EPOCH.plus(step.multipliedBy(span.endStep())).toString(),
                    Figures.amount(LongStream.range(first, span.endStep())
                            .mapToDouble(span.work()::at)
                            .sum()),
                    reach(step.multipliedBy(span.steps()))));
        });
        int more = lesson.spans().size() - KEYS_LISTED;
        return table.toText() + (more > 0 ? "And " + Figures.count(more, "more key") + ".\n" : "");
    }

    private static String reach(Duration span) {
        if (span.toDays() == 0) {
            return Figures.duration((double) span.toSeconds()) + " of the day";
        }
        return span.toDays() < 7 ? "the day, and " + span.toDays() + " of 7 weekdays" : "the day and the week";
    }

    private static String limits(Settings settings) {
        if (!settings.policy().usesForecast()) {
            return "The scheduler's --policy " + settings.policy().id()
                    + " uses no forecast, so this helps only a key whose own policy does.\n";
        }
        if (!settings.seasonal()) {
            return "The scheduler has --forecast none, so it keeps no days and weeks"
                    + (settings.policy() == PolicyKind.ADAPTIVE
                            ? ", and learns only how work comes and goes.\n"
                            : ".\n");
        }
        return "";
    }
}
