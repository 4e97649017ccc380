package las.producer.tail;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.core.BadInputException;

/**
 * The positions that earlier runs left for the same logs under other names. The usual position file is named after the
 * command's files, and those change when one is added, or when a shell expands a glob anew.
 *
 * <p>Each log goes on from the latest run that had it. The other files stay locked until this is closed.
 */
final class EarlierRuns implements AutoCloseable {
    private final LogNames names;
    private final Map<PositionFile, Positions> others = new HashMap<>();

    EarlierRuns(LogNames names) {
        this.names = names;
    }

    /** The positions to go on from; empty on a first run. */
    Optional<Positions> merge(Optional<Positions> own, PositionPlace place) throws IOException {
        Set<Path> logs = names.find(Set.of(), Long.MAX_VALUE, unlisted -> {});
        if (place.directory() != null) {
            lockOthers(place, place.directory(), logs);
        }
        List<Positions> runs = new ArrayList<>(others.values());
        if (own.isPresent()) {
            runs.add(named(own.get(), logs));
        }
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        runs.sort(Comparator.comparingLong(Positions::lookedAtMillis));
        Map<String, Position> merged = new HashMap<>();
        runs.forEach(run -> merged.putAll(run.logs()));
        Positions last = runs.get(runs.size() - 1);
        return Optional.of(new Positions(Positions.FORMAT, place.scope(), last.lookedAtMillis(), last.globs(), merged));
    }

    /** Finds the log of a position that has no path, or whose one log has been moved. */
    private Positions named(Positions stored, Set<Path> logs) throws IOException {
        if (stored.logs().size() != 1 || !stored.globs().isEmpty()) {
            return stored;
        }
        Position position = stored.logs().values().iterator().next();
        Optional<Path> owner = names.only();
        if (owner.isEmpty() && stored.logs().containsKey(Positions.UNNAMED)) {
            for (Path log : logs) {
                if (owner.isEmpty() && holds(log, position)) {
                    owner = Optional.of(log);
                }
            }
        }
        return owner.map(log -> new Positions(
                        stored.format(),
                        stored.scope(),
                        stored.lookedAtMillis(),
                        List.of(),
                        Map.of(log.toString(), position)))
                .orElse(stored);
    }

    private static boolean holds(Path log, Position position) throws IOException {
        List<Generation> files = new ArrayList<>(Generation.rotatedFrom(log));
        Generation.at(log).ifPresent(files::add);
        for (Generation file : files) {
            for (FileCheckpoint mark : position.open()) {
                if (mark.offset() == 0 ? file.inode().equals(mark.inode()) : file.holds(mark)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void lockOthers(PositionPlace place, Path directory, Set<Path> logs) throws IOException {
        Map<Path, Path> logOfFile = new HashMap<>();
        logs.forEach(log -> logOfFile.put(PositionPlace.fileFor(directory, log.toString(), place.scope()), log));
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.json")) {
            for (Path file : files) {
                if (!file.equals(place.file()) && (logOfFile.containsKey(file) || sharesALog(file, place.scope()))) {
                    PositionFile other = new PositionFile(file);
                    others.put(other, Positions.of(Positions.UNNAMED, Position.absentAt(0)));
                    other.load().ifPresent(stored -> {
                        Position unnamed = stored.logs().get(Positions.UNNAMED);
                        others.put(
                                other,
                                unnamed == null ? stored : Positions.of(String.valueOf(logOfFile.get(file)), unnamed));
                    });
                }
            }
        }
    }

    private boolean sharesALog(Path file, String scope) {
        try {
            return PositionFile.read(file)
                    .filter(stored -> stored.scope().equals(scope))
                    .filter(stored -> !Collections.disjoint(stored.globs(), names.globs())
                            || stored.logs().keySet().stream().map(Path::of).anyMatch(names::covers))
                    .isPresent();
        } catch (IOException | BadInputException e) {
            // It is another run's file, and that run says what is wrong with it.
            return false;
        }
    }

    List<KeyFile> keyFiles() {
        return others.keySet().stream()
                .map(other -> KeyFile.beside(other.path()))
                .toList();
    }

    /** Removes what this run has taken over and stored. A position stays while it has a log that this run leaves out. */
    void removeTakenOver() throws IOException {
        for (Map.Entry<PositionFile, Positions> other : others.entrySet()) {
            Files.deleteIfExists(KeyFile.beside(other.getKey().path()).file());
            if (other.getValue().logs().keySet().stream()
                    .map(Path::of)
                    .allMatch(log -> names.covers(log) || !Files.isRegularFile(log))) {
                other.getKey().delete();
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (PositionFile other : others.keySet()) {
            other.close();
        }
    }
}
