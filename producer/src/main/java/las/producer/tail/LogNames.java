package las.producer.tail;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.read.Source;

/** The files and globs that {@code tail} was given. A rotated copy among them is no log of its own. */
public final class LogNames {
    private final NavigableSet<Path> files = new TreeSet<>();
    private final List<Glob> globs = new ArrayList<>();

    /** Those of {@link #files} that are logs. */
    private final NavigableSet<Path> named = new TreeSet<>();

    /** A name with a wildcard is a glob, unless a file has that very name. */
    public LogNames(List<String> names) {
        for (String name : new TreeSet<>(names)) {
            Path path = Path.of(name).toAbsolutePath().normalize();
            if (name.equals(Source.STANDARD_INPUT)) {
                throw new BadInputException("standard input cannot be followed beside files. Run a tail for each.");
            } else if (Glob.hasWildcard(name) && !Files.exists(path)) {
                globs.add(new Glob(path));
            } else if (Files.isDirectory(path)) {
                throw new BadInputException(
                        name + ": is a directory. Name the files in it, as in '" + Path.of(name, "*.log") + "'.");
            } else {
                files.add(path);
            }
        }
        files.stream()
                .filter(file -> CopyNames.logOf(file, files::contains).isEmpty())
                .filter(file -> CopyNames.unpacked(file).equals(file))
                .forEach(named::add);
        if (named.isEmpty() && globs.isEmpty()) {
            // Following it says why a packed file cannot be followed.
            named.add(files.first());
        }
    }

    /** The files that a glob matches now, rotated copies too; or the name itself, if it is no glob or matches none. */
    public static List<String> expand(String name) {
        Path path = Path.of(name).toAbsolutePath().normalize();
        NavigableSet<String> found = new TreeSet<>();
        if (Glob.hasWildcard(name) && !Files.exists(path)) {
            new Glob(path).expand(file -> found.add(file.toString()), directory -> {
                throw new BadInputException(directory + ": cannot list it. Check the path, and the rights to it.");
            });
        }
        return found.isEmpty() ? List.of(name) : List.copyOf(found);
    }

    /** The absolute names of the logs and globs, in a fixed order. */
    public List<String> all() {
        return Stream.concat(named.stream().map(Path::toString), globs().stream())
                .toList();
    }

    /** Short enough for a message. */
    public String label() {
        return label(all());
    }

    static String label(List<?> names) {
        return names.get(0) + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "");
    }

    /** Throws {@link BadInputException} for what is surely a mistake on a first run. */
    public void check() {
        named.forEach(file -> Source.check(file.toString()));
        for (Glob glob : globs) {
            if (!Files.isDirectory(glob.base()) || !Files.isReadable(glob.base())) {
                throw new BadInputException(
                        glob + ": " + glob.base() + " is not a directory that may be read. Check the path.");
            }
        }
    }

    /** The log, if it is one and no glob. */
    Optional<Path> only() {
        return globs.isEmpty() && named.size() == 1 ? Optional.of(named.first()) : Optional.empty();
    }

    List<String> globs() {
        return globs.stream().map(Glob::toString).sorted().toList();
    }

    boolean isNamed(Path log) {
        return named.contains(log);
    }

    /** Whether {@code log} is asked for, by its own name or by that of a copy. It need not exist. */
    boolean covers(Path log) {
        return named.contains(log)
                || globs.stream().anyMatch(glob -> glob.matches(log))
                || (!Files.exists(log) && Generation.copiesOf(log).stream().anyMatch(this::isGiven));
    }

    private boolean isGiven(Path file) {
        return files.contains(file) || globs.stream().anyMatch(glob -> glob.matches(file));
    }

    /** The files that are named or match now, copies too. */
    NavigableSet<Path> given(Consumer<Path> unlisted) {
        NavigableSet<Path> found = new TreeSet<>(files);
        globs.forEach(glob -> glob.expand(found::add, unlisted));
        return found;
    }

    /**
     * The logs that are there now and are not {@code known}. One that is there only in packed form counts if it was
     * written after {@code sinceMillis}.
     */
    NavigableSet<Path> find(Set<Path> known, long sinceMillis, Consumer<Path> unlisted) {
        NavigableSet<Path> found = given(unlisted);
        NavigableSet<Path> logs = new TreeSet<>();
        for (Path file : found) {
            if (!known.contains(file)
                    && CopyNames.logOf(file, log -> known.contains(log) || found.contains(log))
                            .isEmpty()) {
                Path plain = CopyNames.unpacked(file);
                if (plain.equals(file) || only().equals(Optional.of(file))) {
                    logs.add(file);
                } else if (file.toFile().lastModified() > sinceMillis) {
                    logs.add(plain);
                }
            }
        }
        return logs;
    }
}
