package las.cli.status;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import las.avro.SpeedCommand;
import las.backtest.text.Figures;
import las.backtest.text.Table;
import las.core.internal.policy.Reason;
import las.core.internal.text.Printable;
import las.schemas.SchemaAwaited;
import las.stream.roster.Instance;
import las.stream.settings.Flags;

/** A status in words, for the terminal and for the page. */
final class StatusText {
    static final List<String> HEADING =
            List.of("Key", "Speed (/s)", "Backlog", "Oldest wait", "Source age", "Decided", "Why");

    private static final String UNKNOWN = "?";
    private static final String PLANNED = "~";
    private static final int NAMED_INSTANCES = 5;
    private static final List<String> MAIN_SETTINGS =
            List.of("deadline", "step", "policy", "max-speed", "capacity", "machines", "replicas");

    /** Workers within this share of their commands are not worth a word. */
    private static final double NEAR = 0.05;

    private final Status status;

    StatusText(Status status) {
        this.status = status;
    }

    String toText() {
        String more = status.isCut() ? " --top shows more than " + status.keys().size() + ", and --key any." : "";
        List<String> lines = new ArrayList<>(List.of(scheduler(), settings(), keys() + more));
        status.warnings().forEach(warning -> lines.add("Warning: " + warning));
        if (!status.keys().isEmpty()) {
            lines.add("");
            lines.addAll(table());
            lines.add("");
            lines.addAll(notes());
        }
        return String.join("\n", lines) + "\n";
    }

    /** The last column holds words, so it is set left, after those that {@link Table} aligns. */
    private List<String> table() {
        int why = HEADING.size() - 1;
        List<List<String>> rows = new ArrayList<>(List.of(HEADING));
        status.keys().forEach(key -> rows.add(row(key)));
        Table table = new Table(HEADING.subList(0, why));
        rows.stream().skip(1).forEach(row -> table.add(row.subList(0, why)));
        List<String> lines = new ArrayList<>();
        table.toText()
                .lines()
                .forEach(line -> lines.add(line + "  " + rows.get(lines.size()).get(why)));
        return lines;
    }

    String scheduler() {
        List<Instance> instances = status.schedulers().instances();
        String names =
                instances.stream().limit(NAMED_INSTANCES).map(Instance::name).collect(Collectors.joining(", "));
        return switch (status.schedulers().state()) {
            case RUNNING ->
                instances.size() == 1
                        ? "The scheduler is running, as " + names + "."
                        : "The scheduler is running, as " + instances.size() + " instances: " + names
                                + (instances.size() > NAMED_INSTANCES ? " and others." : ".");
            case STOPPED -> "The scheduler is stopped. Actuators go to their fallback as its last commands run out.";
            case UNKNOWN ->
                "It is not known whether a scheduler runs, since "
                        + status.schedulers().whyUnknown() + ".";
        };
    }

    String settings() {
        return status.schedulers()
                .settings()
                .map(flags -> "Settings: " + mainFirst(flags))
                .orElse("Its settings are not known.");
    }

    private static String mainFirst(Flags flags) {
        Flags rest = flags.without(MAIN_SETTINGS);
        return (flags.without(rest.values().keySet()) + " " + rest).strip();
    }

    String keys() {
        Status.Counts counts = status.counts();
        if (counts.keys() == 0) {
            return "No key has a live command. A key gets its first when a step closes, once a source has told of it.";
        }
        int idle = counts.keys() - counts.busy() - counts.silent() - counts.stale();
        List<String> parts = new ArrayList<>();
        addCount(parts, counts.busy(), "with work");
        addCount(parts, idle, "idle");
        addCount(parts, counts.silent(), "with a silent source");
        addCount(parts, counts.stale(), "with a stale command");
        return Figures.count(counts.keys(), "key") + ": " + String.join(", ", parts) + "."
                + (status.isCut() ? " Only the busiest are shown." : "");
    }

    private static void addCount(List<String> parts, int count, String what) {
        if (count > 0) {
            parts.add(Figures.amount(count) + " " + what);
        }
    }

    /** The cells under {@link #HEADING}. */
    List<String> row(KeyStatus key) {
        String mark = key.isReported() ? "" : PLANNED;
        return List.of(
                Printable.of(key.key()),
                key.current(SpeedCommand::getSpeed).map(Figures::amount).orElse(UNKNOWN),
                key.backlog().map(work -> mark + Figures.amount(work)).orElse(UNKNOWN),
                key.current(SpeedCommand::getOldestWaitMillis)
                        .map(millis -> mark + time(millis))
                        .orElse(UNKNOWN),
                key.ofSources(SpeedCommand::getSourceAgeMillis)
                        .map(StatusText::time)
                        .orElse(UNKNOWN),
                key.last(command -> Duration.between(command.getValidFrom(), status.time()))
                        .map(age -> time(Math.max(0, age.toMillis())) + " ago")
                        .orElse("never"),
                Printable.of(why(key)));
    }

    private static String why(KeyStatus key) {
        return switch (key.state()) {
            case UNKNOWN -> "no command was found";
            case SILENT -> "silent: " + key.last(SpeedCommand::getSilentSource).orElse("");
            case STALE ->
                key.last(command -> "stale: the speed was " + Figures.amount(command.getSpeed()))
                        .orElse("");
            case CURRENT -> {
                List<String> parts = new ArrayList<>(
                        List.of(key.current(SpeedCommand::getReason).orElse(UNKNOWN)));
                key.current(SpeedCommand::getReplicas).ifPresent(count -> parts.add(Figures.count(count, "replica")));
                key.current(SpeedCommand::getEfficiency)
                        .filter(share -> Math.abs(share - 1) > NEAR)
                        .ifPresent(share -> parts.add("workers do " + Math.round(100 * share) + "% of a command"));
                key.current(SpeedCommand::getMissedWork)
                        .filter(work -> work > 0)
                        .ifPresent(work -> parts.add(Figures.amount(work) + " missed"));
                yield String.join(", ", parts);
            }
        };
    }

    /** What the words and marks in the table mean, and then the keys' own settings. */
    List<String> notes() {
        Set<String> notes = new LinkedHashSet<>();
        status.keys().forEach(key -> meaning(key).ifPresent(notes::add));
        if (status.keys().stream().anyMatch(key -> key.backlog().isPresent() && !key.isReported())) {
            notes.add(PLANNED + " is planned, not measured: with no queue report, commanded work is taken to be done.");
        }
        if (status.keys().stream()
                .anyMatch(key -> row(key).subList(1, HEADING.size()).contains(UNKNOWN))) {
            notes.add(UNKNOWN + " is not known.");
        }
        for (KeyStatus key : status.keys()) {
            key.ownSettings()
                    .filter(own -> !own.isEmpty())
                    .ifPresent(own -> notes.add("\"" + Printable.of(key.key()) + "\" has its own settings: " + own));
        }
        return List.copyOf(notes);
    }

    private static Optional<String> meaning(KeyStatus key) {
        return switch (key.state()) {
            case CURRENT ->
                key.current(SpeedCommand::getReason)
                        .flatMap(Reason::fromId)
                        .map(reason -> reason.id() + ": " + reason.meaning() + ".");
            case SILENT ->
                Optional.of(
                        key.last(SpeedCommand::getSilentSource)
                                        .filter(SchemaAwaited::isSource)
                                        .isPresent()
                                ? "waiting for schema: the scheduler cannot decode some of the key's input, so actuators go to their fallback."
                                : "silent: that source's heartbeats have stopped, so actuators go to their fallback.");
            case STALE ->
                Optional.of("stale: the next command has not come, so actuators go to their fallback. The scheduler is"
                        + " stopped or behind, or the key has retired.");
            case UNKNOWN -> Optional.empty();
        };
    }

    /** A time above 0 is never shown as 0. */
    private static String time(long millis) {
        return millis > 0 && millis < 100 ? millis + "ms" : Figures.duration(millis / 1000.0);
    }
}
