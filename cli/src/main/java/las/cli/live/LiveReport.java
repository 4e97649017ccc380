package las.cli.live;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Function;
import las.backtest.text.Figures;
import las.backtest.text.Table;
import las.core.Durations;

/** The waits that a live demo measured, against the promise. */
public final class LiveReport {
    private final Scenario scenario;
    private final Outcome with;
    private final Outcome without;

    LiveReport(Scenario scenario, Outcome with, Outcome without) {
        this.scenario = scenario;
        this.with = with;
        this.without = without;
    }

    public String toText() {
        long promise = scenario.promise().toMillis();
        long half = promise / 2;
        Table table = new Table(List.of("", "With feedback", "Without"));
        add(table, "Done within " + seconds(half), pool -> records(pool.servedWithin(half)));
        add(
                table,
                "Done in " + seconds(half) + " to " + seconds(promise),
                pool -> records(pool.servedWithin(promise) - pool.servedWithin(half)));
        add(table, "Done late", pool -> records(pool.late(scenario.promise()) - pool.unserved()));
        add(table, "Never done", pool -> records(pool.unserved()));
        add(table, "Median wait of those done", pool -> seconds(pool.medianMillis()));
        add(table, "Longest wait of those done", pool -> seconds(pool.longestMillis()));
        add(table, "Worker-seconds paid for", pool -> Figures.amount((double) Math.round(pool.workerSeconds())));
        add(table, "Most workers", pool -> String.valueOf(pool.peakWorkers()));
        add(table, "Workers at the end", pool -> String.valueOf(pool.lastWorkers()));
        return """
                With feedback, %s of the records missed the promise of %s. Without it, %s did.

                %s
                Two Kafka consumer groups each got the same %s of generated traffic, over %s.
                A wait runs from the sending of a record to the end of its work. The promise is %s (deadline) + %s (step) + %s (grace).
                A worker is stated to do %s records a second, does %s at most, and takes %s to start. Its work is a sleep.
                At that real speed, the records need %s worker-seconds. Only the first group's queue was reported to the scheduler.
                """.formatted(
                        share(with.late(scenario.promise())),
                        seconds(promise),
                        share(without.late(scenario.promise())),
                        table.toText(),
                        Figures.count(records(), "record"),
                        Durations.format(scenario.traffic()),
                        Durations.format(scenario.deadline()),
                        Durations.format(scenario.timing().step()),
                        Durations.format(scenario.timing().grace()),
                        Figures.amount(Scenario.STATED_SPEED),
                        Figures.amount(Scenario.REAL_SPEED),
                        Durations.format(scenario.startup()),
                        Figures.amount((double) Math.round(records() / Scenario.REAL_SPEED)));
    }

    public String toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("records", records())
                .put("promiseMillis", scenario.promise().toMillis());
        fill(json.putObject("withFeedback"), with);
        fill(json.putObject("withoutFeedback"), without);
        return json + "\n";
    }

    private void fill(ObjectNode json, Outcome pool) {
        ArrayNode waits = json.put("late", pool.late(scenario.promise()))
                .put("unserved", pool.unserved())
                .put("workerSeconds", Math.round(10 * pool.workerSeconds()) / 10.0)
                .put("peakWorkers", pool.peakWorkers())
                .put("lastWorkers", pool.lastWorkers())
                .putArray("waitMillis");
        pool.waitMillis().forEach(wait -> waits.add(wait == Waits.NOT_SERVED ? null : wait));
    }

    private void add(Table table, String name, Function<Outcome, String> figure) {
        table.add(List.of(name, figure.apply(with), figure.apply(without)));
    }

    private int records() {
        return with.waitMillis().size();
    }

    private static String records(long count) {
        return Figures.amount((double) count);
    }

    private String share(long count) {
        return count == 0 ? "none" : Figures.percent((double) count / records());
    }

    private static String seconds(long millis) {
        return String.format(Locale.ROOT, "%.1fs", millis / 1000.0);
    }

    private static String seconds(OptionalLong millis) {
        return millis.isPresent() ? seconds(millis.getAsLong()) : "none";
    }
}
