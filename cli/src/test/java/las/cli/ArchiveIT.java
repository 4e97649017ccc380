package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @Test
    void theArchiveRunsOutsideTheCheckout(@TempDir Path directory) throws Exception {
        Path home = Files.createDirectory(directory.resolve("a b"));
        Path archive;
        try (Stream<Path> built = Files.list(Path.of("target"))) {
            archive = built.filter(file -> file.toString().endsWith(".tar.gz"))
                    // A build without clean leaves the archives of earlier versions.
                    .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
                    .orElseThrow();
        }
        Tools.output(
                directory, List.of("tar", "-xzf", archive.toString(), "--strip-components=1", "-C", home.toString()));
        Path link = Files.createSymbolicLink(directory.resolve("las"), home.resolve("bin/las"));

        String report = Tools.output(
                directory,
                List.of(
                        link.toString(),
                        "demo",
                        Files.writeString(directory.resolve("work.csv"), "20\n").toString(),
                        "--policy",
                        "avr",
                        "--json"));

        assertThat(report).contains("\"avr\":{\"energy\":20,\"ratio\":1,");
        assertThat(home.resolve("schemas/JobArrival.avsc")).exists();
    }
}
