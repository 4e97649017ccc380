package las.producer.tail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.producer.Problems;
import las.producer.tail.FollowedLog.Health;
import las.traces.read.ReadOptions;
import las.traces.read.Source;

/** All the logs of one tail. It finds new ones, reads them in turn, and forgets those that have long been gone. */
final class LogSet implements AutoCloseable {
    static final int MAX_LOGS = 5000;

    /** The logs that are gone and are still remembered, in case they come back. */
    static final int GONE_KEPT = 256;

    private static final int LOOK_EVERY_MILLIS = 500;

    /** A round ends with the log that takes it to this many bytes, or this long. */
    private static final int ROUND_BYTES = 1 << 20;

    private static final long ROUND_NANOS = 200_000_000;

    private final LogNames names;
    private final PositionPlace place;
    private final ReadOptions options;
    private final InstantSource clock;
    private final Consumer<String> notes;
    private final Neighbours neighbours;
    private final Set<String> readingsTold = new HashSet<>();

    /** In the order of their next turn. */
    private final Map<Path, FollowedLog> logs = new LinkedHashMap<>();

    private final List<Path> unlisted = new ArrayList<>();
    private final GrowingCopies growing = new GrowingCopies();
    private boolean tooMany;
    private long lookedAtMillis;

    LogSet(LogNames names, PositionPlace place, ReadOptions options, InstantSource clock, Consumer<String> notes) {
        this.names = names;
        this.place = place;
        this.options = options;
        this.clock = clock;
        Problems bounded = new Problems(notes, clock);
        this.notes = isAlone() ? notes : note -> bounded.tell(note, note);
        neighbours = isAlone()
                ? Neighbours.NONE
                : new Neighbours(
                        () -> logs.values().stream().map(log -> log.log).toList(), logs::containsKey, this::filesNow);
    }

    boolean isAlone() {
        return names.only().isPresent();
    }

    /** Starts with no stored position: at the end of each log, or at its start. */
    void begin(boolean fromStart) throws IOException {
        names.check();
        lookedAtMillis = clock.millis();
        for (Path log : withinLimit(find(Long.MAX_VALUE))) {
            Source.check(log.toString());
            add(log).begin(fromStart);
        }
        notes.accept(names.label()
                + (logs.isEmpty()
                        ? ": no log matches yet, so it waits for one."
                        : (isAlone() ? ": starting at its " : ": starting " + logs.size() + " log(s) at their ")
                                + (fromStart ? "start." : "end; --from-start sends the old lines too.")));
    }

    /** A log with no position is read from its start if it has appeared since, and otherwise as on a first run. */
    void resume(Positions stored, boolean fromStart) throws IOException {
        new TreeMap<>(stored.logs()).forEach((log, position) -> {
            if (!log.equals(Positions.UNNAMED) && names.covers(Path.of(log))) {
                add(Path.of(log)).resume(position);
            }
        });
        notes.accept(names.label() + ": resuming from " + place.file() + ".");
        long now = clock.millis();
        List<Glob> globs = stored.globs().stream().map(Path::of).map(Glob::new).toList();
        List<Path> appeared = new ArrayList<>();
        List<Path> old = new ArrayList<>();
        lookedAtMillis = stored.lookedAtMillis();
        for (Path log : withinLimit(find(lookedAtMillis))) {
            boolean isNew = !Files.exists(log) || globs.stream().anyMatch(glob -> glob.matches(log));
            if (!isNew || names.isNamed(log)) {
                Source.check(log.toString());
            }
            (isNew || FileAge.begunAtMillis(log, options) >= lookedAtMillis ? appeared : old).add(log);
        }
        addNew(appeared);
        for (Path log : old) {
            add(log).begin(fromStart);
        }
        if (!old.isEmpty()) {
            notes.accept(LogNames.label(old) + ": not followed before, so starting at the "
                    + (fromStart ? "start." : "end."));
        }
        lookedAtMillis = now;
    }

    private Collection<Path> withinLimit(Collection<Path> found) {
        if (isPastLimit(found)) {
            throw new BadInputException(names.label() + ": that is more than the " + MAX_LOGS
                    + " logs that one tail follows. Narrow the glob.");
        }
        return found;
    }

    private boolean isPastLimit(Collection<Path> found) {
        return found.size() + logs.keySet().stream().filter(Files::exists).count() > MAX_LOGS;
    }

    /** Gives logs their turn, a chunk each. Returns whether more may wait to be read at once. */
    boolean poll(Batch batch) throws IOException {
        if (names.globs().isEmpty()) {
            lookedAtMillis = clock.millis();
        } else if (Math.abs(clock.millis() - lookedAtMillis) >= LOOK_EVERY_MILLIS) {
            look();
        }
        if (growing.isDue(clock.millis())) {
            growing.look(plainCopies(), clock.millis());
        }
        long started = System.nanoTime();
        long bytes = 0;
        boolean changed = false;
        for (FollowedLog log : List.copyOf(logs.values())) {
            long before = log.log.bytesRead();
            changed |= log.poll(batch);
            bytes += log.log.bytesRead() - before;
            logs.remove(log.log.path());
            logs.put(log.log.path(), log);
            if (bytes >= ROUND_BYTES || (!isAlone() && System.nanoTime() - started >= ROUND_NANOS)) {
                return true;
            }
        }
        // Many busy logs always have a line more, and each round stores the positions of all.
        return changed && isAlone();
    }

    /** The given files that pass for copies and are not packed, each with its log. */
    private Map<Path, RotatingLog> plainCopies() {
        Map<Path, RotatingLog> copies = new TreeMap<>();
        for (Path file : names.given(directory -> {})) {
            if (!logs.containsKey(file) && CopyNames.unpacked(file).equals(file)) {
                CopyNames.logOf(file, logs::containsKey).map(logs::get).ifPresent(log -> copies.put(file, log.log));
            }
        }
        return copies;
    }

    private void look() throws IOException {
        long now = clock.millis();
        Collection<Path> found = find(lookedAtMillis);
        tooMany = !found.isEmpty() && isPastLimit(found);
        if (!tooMany) {
            addNew(List.copyOf(found));
        }
        lookedAtMillis = now;
        List<FollowedLog> gone = logs.values().stream()
                .filter(log -> log.isOver() && !names.isNamed(log.log.path()))
                .sorted(Comparator.comparingLong(log -> log.log.position().seenAtMillis()))
                .toList();
        for (FollowedLog log : gone.subList(0, Math.max(0, gone.size() - GONE_KEPT))) {
            // Without their log, its plain copies would pass for new logs.
            if (Generation.copiesOf(log.log.path()).stream()
                    .allMatch(copy -> !CopyNames.unpacked(copy).equals(copy))) {
                logs.remove(log.log.path());
                log.log.close();
            }
        }
    }

    private NavigableSet<Path> find(long packedSinceMillis) {
        unlisted.clear();
        NavigableSet<Path> found = names.find(logs.keySet(), packedSinceMillis, unlisted::add);
        String own = place.file().toAbsolutePath().normalize().toString();
        found.removeIf(file -> !names.isNamed(file)
                && List.of(own, own + ".new", own + ".lock", own + ".keys", own + ".keys.new")
                        .contains(file.toString()));
        return found;
    }

    private Collection<Path> filesNow() {
        Set<Path> files = new HashSet<>(names.find(logs.keySet(), Long.MAX_VALUE, directory -> {}));
        files.addAll(logs.keySet());
        return files;
    }

    private void addNew(List<Path> found) {
        found.forEach(log -> add(log).resume(Position.absentAt(lookedAtMillis)));
        if (!found.isEmpty()) {
            notes.accept(LogNames.label(found) + ": new, and followed from now on.");
        }
    }

    private RotatingLog add(Path path) {
        RotatingLog log = new RotatingLog(path, new LiveParser(options, readingsTold, notes), neighbours, clock, notes);
        logs.put(path, new FollowedLog(log, isAlone(), clock, notes));
        return log;
    }

    Positions positions() {
        Map<String, Position> positions = new TreeMap<>();
        logs.forEach((path, log) -> positions.put(path.toString(), log.log.position()));
        return new Positions(Positions.FORMAT, place.scope(), lookedAtMillis, names.globs(), positions);
    }

    /** Empty while a request would be seen. A log that is gone hides none, unless no other is left and none can come. */
    Optional<Blindness> blindness() {
        Map<Health, Path> example = new EnumMap<>(Health.class);
        logs.forEach((path, log) ->
                example.merge(log.health(), path, (one, other) -> one.compareTo(other) < 0 ? one : other));
        boolean noneWell = !example.containsKey(Health.WELL);
        Path unread = unlisted.isEmpty() ? example.get(Health.UNREADABLE) : unlisted.get(0);
        if (unread == null && noneWell && names.globs().isEmpty() && !example.containsKey(Health.NO_REQUESTS)) {
            unread = example.get(Health.GONE);
        }
        Path garbled = example.getOrDefault(Health.CHANGED_FORMAT, noneWell ? example.get(Health.NO_REQUESTS) : null);
        if (tooMany) {
            return Optional.of(new Blindness(
                    names.label() + ": it matches more than " + MAX_LOGS + " logs", "Narrow the glob.", false));
        }
        return Optional.ofNullable(unread)
                .map(Blindness::unreadable)
                .or(() -> Optional.ofNullable(garbled).map(log -> Blindness.noRequests(log.toString())))
                .or(growing::blindness);
    }

    @Override
    public void close() throws IOException {
        for (FollowedLog log : logs.values()) {
            log.log.close();
        }
    }
}
