package las.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import las.cli.status.StatusReader;
import las.core.BadInputException;
import las.producer.tail.LogNames;
import las.schemas.Cluster;
import las.traces.read.Source;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code run --learn}. */
final class LearnOption {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    // It takes every word that follows, or the shell's expansion of a glob would leave old logs to be followed.
    @Option(
            names = "--learn",
            arity = "1..*",
            split = RunSources.COMMAS,
            hideParamSyntax = true,
            paramLabel = "FILE...",
            description = "Teach the keys from these old logs or globs, as `las learn` does. Name the live logs first.")
    private List<String> names = new ArrayList<>();

    private List<String> files = List.of();

    boolean isGiven() {
        return !names.isEmpty();
    }

    /**
     * A lesson replaces what a key has learnt. So one from a configuration, which every restart reads, is only for keys that
     * are new.
     */
    private boolean isForNewKeysOnly() {
        return !new Given(spec).isFlag("--learn");
    }

    /** Refuses a flag's missing files. Those of a configuration may be gone once they have been learnt. */
    void check() {
        if (names.contains(Source.STANDARD_INPUT)) {
            throw new BadInputException("--learn cannot read standard input. Pipe it to `las learn -`.");
        }
        if (!isForNewKeysOnly()) {
            findFiles();
        }
    }

    /** Call it before any source has sent. {@code key} is empty where the logs name the keys. */
    void decide(Cluster cluster, Optional<String> key, PrintWriter err) {
        if (isGiven() && isForNewKeysOnly()) {
            try (StatusReader status = new StatusReader(cluster)) {
                if (status.read(key.map(Set::of).orElse(Set.of()), 1).showsACommand()) {
                    err.println(
                            "The old logs of `learn` are left out, since this is no first start. Pass --learn to teach again.");
                } else {
                    findFiles();
                }
            }
        }
    }

    /** Empty when there is nothing to teach. */
    List<String> files() {
        return files;
    }

    private void findFiles() {
        files = names.stream()
                .flatMap(name -> LogNames.expand(name).stream())
                .distinct()
                .toList();
        files.forEach(Source::check);
    }
}
