package las.cli.status;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import las.schemas.Cluster;
import las.stream.roster.ClusterSettings;
import las.stream.roster.Instance;
import las.stream.service.StreamSettings;
import las.stream.settings.Flags;

/**
 * The instances of a cluster's scheduler, and the settings in force.
 *
 * @param whyUnknown a clause that says why, when the state is unknown; else empty
 */
record Schedulers(State state, String whyUnknown, List<Instance> instances, Optional<Flags> settings) {
    enum State {
        RUNNING,
        STOPPED,
        UNKNOWN;

        String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Schedulers read(Cluster cluster) {
        ClusterSettings.WithInstances read = ClusterSettings.readWithInstances(cluster);
        Optional<Flags> settings = read.settings().inForce();
        // A scheduler of release 0.1.0 records nothing, so an empty list does not show that none runs.
        if (settings.isEmpty()) {
            return new Schedulers(State.UNKNOWN, read.settings().whyUnknown(), List.of(), settings);
        }
        return read.instances()
                .map(running ->
                        new Schedulers(running.isEmpty() ? State.STOPPED : State.RUNNING, "", running, settings))
                .orElseGet(() -> new Schedulers(
                        State.UNKNOWN,
                        "the broker refuses Describe on the group " + StreamSettings.applicationId(cluster),
                        List.of(),
                        settings));
    }

    /** What the instances warn of, and one for each that runs with other settings than those in force. */
    List<String> warnings() {
        Stream<String> own = instances.stream()
                .flatMap(instance -> instance.warnings().stream())
                .distinct();
        return Stream.concat(own, otherSettings()).toList();
    }

    private Stream<String> otherSettings() {
        return settings.stream()
                .flatMap(inForce -> instances.stream()
                        .filter(instance -> !instance.flags().equals(inForce))
                        .map(instance ->
                                "The keys of " + instance.name() + " run with other settings: " + instance.flags()));
    }
}
