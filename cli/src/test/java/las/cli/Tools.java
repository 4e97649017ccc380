package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** Programs outside the JDK that some tests need. CI installs them; elsewhere their tests are skipped without them. */
final class Tools {
    private Tools() {}

    static String require(String program) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), program);
        return found.orElseThrow().toString();
    }

    static void need(boolean present, String what) {
        Assumptions.assumeTrue(present || System.getenv("CI") != null, what + " is not installed");
        assertThat(present).as("%s is installed", what).isTrue();
    }

    /** Runs {@code command}, which must succeed, and returns its standard output. */
    static String output(Path scratch, List<String> command) throws IOException, InterruptedException {
        Path out = Files.createTempFile(scratch, "out", ".txt");
        Path err = Files.createTempFile(scratch, "err", ".txt");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES) && process.exitValue() == 0)
                    .as("%s: %s", command, Files.readString(err))
                    .isTrue();
            return Files.readString(out);
        } finally {
            process.destroyForcibly();
        }
    }
}
