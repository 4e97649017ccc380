package las.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.internal.text.Printable;
import las.schemas.Cluster;
import las.schemas.TopicSetup;
import las.stream.roster.ClusterSettings;
import las.stream.roster.KeySettingsTopic;
import las.stream.roster.KeySettingsTopic.Own;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "settings", description = "List the settings in force, or give one key settings of its own.")
final class SettingsCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private KeyOptions options;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private ClusterOptions connection;

    @Override
    public void run() {
        PrintWriter err = spec.commandLine().getErr();
        Optional<String> key = options.key();
        Optional<KeyOptions.Change> change = options.change(err);
        Cluster cluster = connection.cluster();
        ClusterSettings settings = ClusterSettings.read(cluster);
        Optional<SchedulerSettings> scheduler = settings.inForce().map(SchedulerSettings::of);
        Consumer<Flags> check = scheduler.isPresent() ? scheduler.get()::with : SchedulerSettings::checkAlone;
        if (change.isPresent()) {
            TopicSetup.forWriter(cluster, List.of(cluster.topics().keySettings()));
        }
        Map<String, Own> keys = KeySettingsTopic.read(cluster, check);
        if (key.isPresent()) {
            Own own = keys.getOrDefault(key.get(), Own.NONE);
            if (change.isPresent()) {
                own = new Own(change.get().applyTo(own.flags(), settings.step()), null);
                write(cluster, key.get(), own.flags(), check);
            }
            keys = Map.of(key.get(), own);
        }
        if (scheduler.isEmpty()
                && keys.values().stream().anyMatch(own -> !own.flags().isEmpty())) {
            err.println("Not checked against the scheduler's settings, since " + settings.whyUnknown()
                    + ". What does not fit them becomes a dead letter.");
        }
        print(settings, keys, change.isEmpty());
    }

    private static void write(Cluster cluster, String key, Flags flags, Consumer<Flags> check) {
        try {
            check.accept(flags);
            KeySettingsTopic.write(cluster, key, flags);
        } catch (BadInputException e) {
            throw new BadInputException("the key \"" + key + "\" is left as it was: " + e.getMessage(), e);
        }
    }

    private void print(ClusterSettings settings, Map<String, Own> keys, boolean withScheduler) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            ObjectNode all = JsonNodeFactory.instance.objectNode();
            all.set("scheduler", settings.inForce().map(Flags::toJson).orElse(null));
            ObjectNode byKey = all.putObject("keys");
            keys.forEach((key, own) -> byKey.putObject(key)
                    .put("refused", own.problem())
                    .set("settings", own.flags().toJson()));
            out.println(all);
            return;
        }
        if (withScheduler) {
            out.println("The scheduler: "
                    + settings.inForce().map(Flags::toString).orElse("unknown, since " + settings.whyUnknown() + "."));
        }
        if (keys.isEmpty()) {
            out.println("No key has settings of its own.");
        }
        keys.forEach((key, own) -> out.println(Printable.of("Key \"" + key + "\": " + describe(own))));
    }

    private static String describe(Own own) {
        if (own.problem() == null) {
            return own.flags().isEmpty()
                    ? "no settings of its own"
                    : own.flags().toString();
        }
        return (own.flags().isEmpty() ? "as before" : own.flags().toString()) + ". Its latest record is refused: "
                + own.problem();
    }
}
