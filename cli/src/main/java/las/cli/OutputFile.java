package las.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** Checks a path to be written, before any time is spent on what goes there. */
final class OutputFile {
    private OutputFile() {}

    static void check(String option, @Nullable Path file, List<String> inputs) {
        if (file == null) {
            return;
        }
        Path directory = file.toAbsolutePath().getParent();
        if (directory == null
                || !Files.isDirectory(directory)
                || Files.isDirectory(file)
                || !Files.isWritable(Files.exists(file) ? file : directory)) {
            throw new BadInputException(
                    option + " " + file + ": cannot write there. Name a file in a directory that you may write.");
        }
        if (inputs.stream().anyMatch(input -> isSame(file, Path.of(input)))) {
            throw new BadInputException(
                    option + " " + file + ": that would overwrite another file of this run. Pick a new name.");
        }
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(
                    one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
        } catch (IOException e) {
            return false;
        }
    }
}
