package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import las.cli.run.Parts;
import las.core.BadInputException;
import las.producer.Publisher;
import las.schemas.Cluster;
import las.traces.parse.LogParser;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The sources of {@code run}: logs to follow, and one of each kind of {@code watch}. */
final class RunSources {
    private static final String KAFKA = "kafka";
    private static final String PROMETHEUS = "prometheus";
    private static final String LINES = Source.STANDARD_INPUT;

    /** The commas between logs, and not those inside a glob's braces. */
    static final String COMMAS = "\\s*,\\s*(?![^{]*\\})";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--tail",
            split = COMMAS,
            splitSynopsisLabel = ",",
            paramLabel = "LOG",
            description = "Logs to follow, for a configuration file. LOG arguments take their place.")
    private List<String> configuredLogs = new ArrayList<>();

    @Option(
            names = "--watch",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            paramLabel = "SOURCE",
            description = "Watch a real queue: kafka, prometheus or -, as `las watch` does.")
    private Set<String> kinds = new LinkedHashSet<>();

    @Mixin
    private LearnOption learn;

    @Mixin
    private TailOptions tail;

    @Mixin
    private InputOptions input;

    @Mixin
    private KafkaWatchOptions kafka;

    @Mixin
    private PrometheusWatchOptions prometheus;

    @Option(
            names = "--interval",
            paramLabel = "DURATION",
            description = "How often a watch measures (default: 250ms for kafka, 1s for prometheus).")
    private @Nullable Duration interval;

    @Option(
            names = "--silence",
            paramLabel = "DURATION",
            description = "When a scrape or a line is stale (default: three of their gaps, and at least 6s).")
    private @Nullable Duration silence;

    @Mixin
    private HeartbeatOptions heartbeats;

    private List<String> logs = List.of();

    /** Whether a field of a log or a label of Prometheus names the keys. */
    private boolean keysFromField;

    private final List<Watch> watches = new ArrayList<>();

    /** Refuses bad options and missing logs. It connects to nothing, and {@code cluster} may not exist yet. */
    void check(List<String> arguments, TimeOptions time, Cluster cluster) {
        Given given = new Given(spec);
        if (!arguments.isEmpty() && given.isFlag("--tail")) {
            throw new BadInputException("logs are named both as arguments and with --tail. Name them in one way.");
        }
        logs = arguments.isEmpty() ? configuredLogs : arguments;
        if (learn.isGiven() && logs.isEmpty() && kinds.equals(Set.of(KAFKA)) && !given.has("--key-field")) {
            // The lesson is for the key that the watch sends.
            given.suggest("--key", kafka.group());
        }
        ReadOptions options = input.options(time);
        keysFromField = (!logs.isEmpty() && LogParser.readsKeys(options))
                || (kinds.contains(PROMETHEUS) && options.keyField() != null);
        String key = key().orElse(null);
        for (String kind : kinds) {
            watches.add(
                    switch (kind) {
                        case KAFKA -> kafka.watch(key, interval);
                        case PROMETHEUS -> prometheus.watch(key, options.keyField(), interval, silence);
                        case LINES -> WatchLinesCommand.watch(key, silence);
                        default ->
                            throw new BadInputException(
                                    "--watch: \"" + kind + "\" is not a source. Give kafka, prometheus or -.");
                    });
        }
        refuseUnused(given);
        learn.check();
        if (logs.contains(LINES) && kinds.contains(LINES)) {
            throw new BadInputException("a log and --watch both read standard input. Give - to one of them.");
        }
        if (kinds.containsAll(Set.of(KAFKA, PROMETHEUS)) && key != null) {
            throw new BadInputException("--key gives both watches one key, so each would overwrite the other's depth,"
                    + " and their arrivals would add up. Leave out --key, or one of the watches.");
        }
        if (given.has("--source-name") && watches.size() + (logs.isEmpty() ? 0 : 1) > 1) {
            throw new BadInputException(
                    "--source-name would give several sources one name, so that one could fall silent unseen. Leave it out.");
        }
        if (!logs.isEmpty()) {
            var unused = tail.source(logs, options, heartbeats, cluster);
        }
    }

    private void refuseUnused(Given given) {
        if (logs.isEmpty()) {
            given.refuse(Given.namesOf(TailOptions.class), "a log to follow");
        }
        if (logs.isEmpty() && !learn.isGiven()) {
            List<String> ofLogs = new ArrayList<>(Given.namesOf(InputOptions.class));
            ofLogs.removeAll(kinds.contains(PROMETHEUS) ? List.of("--key", "--key-field") : List.of("--key"));
            given.refuse(ofLogs, "a log to follow");
        }
        if (!kinds.contains(KAFKA)) {
            given.refuse(Given.namesOf(KafkaWatchOptions.class), "--watch kafka");
        }
        if (!kinds.contains(PROMETHEUS)) {
            given.refuse(Given.namesOf(PrometheusWatchOptions.class), "--watch prometheus");
            given.refuse(kinds.contains(KAFKA) ? List.of() : List.of("--interval"), "--watch kafka or prometheus");
            given.refuse(kinds.contains(LINES) ? List.of() : List.of("--silence"), "--watch prometheus or -");
        }
    }

    void keepPositionsIn(Path directory) {
        tail.keepPositionsIn(directory);
    }

    /** The key that the user has named. */
    Optional<String> key() {
        return new Given(spec).value("--key");
    }

    /** The keys that the sources send. Empty where their input may name any, or there is no source. */
    Set<String> knownKeys() {
        if (key().isPresent()) {
            return Set.of(key().get());
        }
        if (keysFromField || kinds.contains(LINES)) {
            return Set.of();
        }
        Set<String> keys = new LinkedHashSet<>();
        if (kinds.contains(KAFKA)) {
            keys.add(kafka.group());
        }
        if (!logs.isEmpty() || kinds.contains(PROMETHEUS)) {
            keys.add(ReadOptions.DEFAULT_KEY);
        }
        return keys;
    }

    /** The one key that the sources send, for an actuator that can follow no more. */
    String soleKey() {
        boolean ofGroup = kinds.contains(KAFKA) && key().isEmpty();
        if (keysFromField || (ofGroup && (kinds.size() > 1 || !logs.isEmpty()))) {
            throw new BadInputException(
                    "this actuator follows one key, and the sources send several. Give them one --key,"
                            + " or start `las actuate` with its own.");
        }
        return ofGroup ? kafka.group() : key().orElse(ReadOptions.DEFAULT_KEY);
    }

    /** Sends the lesson beside the live traffic, which does not wait for it. */
    void teach(Parts parts, TimeOptions time, Cluster cluster, PrintWriter err) {
        if (!learn.files().isEmpty()) {
            parts.startAside("learn", stop -> {
                err.print(Teaching.teach(learn.files(), input, time, cluster, err));
                err.flush();
            });
        }
    }

    void start(Parts parts, TimeOptions time, Cluster cluster, PrintWriter err) {
        ReadOptions options = input.options(time);
        learn.decide(cluster, LogParser.readsKeys(options) ? Optional.empty() : Optional.of(options.key()), err);
        if (logs.isEmpty() && watches.isEmpty()) {
            err.println("No log and no --watch was given, so only the work that others send is scheduled.");
        }
        if (!logs.isEmpty()) {
            if (kinds.contains(PROMETHEUS) ? prometheus.sendsArrivals() : kinds.contains(KAFKA) && key().isPresent()) {
                err.println("The log and the watch both send arrivals, so a request that both see counts twice.");
            }
            TailSource source = tail.source(logs, options, heartbeats, cluster);
            parts.start("tail", TailSource.LAST_CHUNK, stop -> {
                try (Publisher publisher = source.connect()) {
                    source.follow(publisher, err::println, stop);
                }
            });
        }
        for (Watch watch : watches) {
            parts.start(
                    "watch",
                    Watch.LAST_MEASUREMENT,
                    stop -> watch.run(new Watcher(cluster, heartbeats, err::println, stop)));
        }
    }
}
