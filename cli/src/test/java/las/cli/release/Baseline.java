package las.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The facts of each release, in a directory named for its version. Every one must still hold, and new ones are free.
 *
 * <p>With {@code -Dlas.record=VERSION}, the present facts are also written down as that release's.
 */
public final class Baseline {
    private static final Path RELEASES = Path.of("src/test/resources/released");
    private static final String RECORDING = System.getProperty("las.record");
    private static final String AT_MOST = " at most:";

    private Baseline() {}

    /** A fact about demands on the user. It still holds when an item goes, and is broken when one is added. */
    static String atMost(String subject, Stream<String> items) {
        return subject + AT_MOST + items.sorted().map(item -> " " + item).reduce("", String::concat);
    }

    /** Fails unless {@code facts} keep all that each release has in {@code name}. */
    public static void check(String name, Collection<String> facts) throws IOException {
        Set<String> now = new TreeSet<>(facts);
        List<Path> files = files(name);
        assertThat(isRecording() || !files.isEmpty())
                .as("a release under %s has %s", RELEASES, name)
                .isTrue();
        for (Path file : files) {
            List<String> broken = broken(Files.readAllLines(file), now);
            if (!broken.isEmpty()) {
                fail("Release " + file.getParent().getFileName() + " promised this, and it is gone or has changed:\n  "
                        + String.join("\n  ", broken) + "\nPut it back, and add what is new beside it. Do not edit "
                        + file + ".");
            }
        }
        record(name, String.join("\n", now));
    }

    static List<String> broken(List<String> promised, Set<String> now) {
        return promised.stream()
                .filter(fact -> !now.contains(fact) && now.stream().noneMatch(other -> demandsLess(other, fact)))
                .toList();
    }

    private static boolean demandsLess(String now, String promised) {
        int at = promised.indexOf(AT_MOST);
        return at >= 0
                && now.startsWith(promised.substring(0, at) + AT_MOST)
                && List.of(promised.substring(at).split(" "))
                        .containsAll(List.of(now.substring(at).split(" ")));
    }

    /** The file {@code name} of each release that has one. */
    static List<Path> files(String name) throws IOException {
        List<Path> files = new ArrayList<>();
        try (Stream<Path> releases = Files.list(RELEASES)) {
            releases.sorted()
                    .map(release -> release.resolve(name))
                    .filter(Files::exists)
                    .forEach(files::add);
        }
        return files;
    }

    static boolean isRecording() {
        return RECORDING != null;
    }

    /** While recording, writes a file of the new release. It never overwrites one. */
    static void record(String name, String text) throws IOException {
        if (isRecording()) {
            assertThat(RECORDING).as("-Dlas.record is a version").matches("\\d+\\.\\d+\\.\\d+");
            Path file = Files.createDirectories(RELEASES.resolve(RECORDING)).resolve(name);
            assertThat(file)
                    .withFailMessage("%s is already recorded. Give -Dlas.record a new version.", file)
                    .doesNotExist();
            Files.writeString(file, text + "\n", StandardOpenOption.CREATE_NEW);
        }
    }
}
