package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** One right, in the words of the manual's table. */
record Right(String operation, String resource, String name) {
    /** Those that the manual lists for {@code command}, with {@code prefix} in the place of {@code las}. */
    static List<Right> documented(String command, String prefix) {
        try {
            String manual = Files.readString(Path.of("../docs/operations.md"));
            List<Right> rights = manual.substring(manual.indexOf("## Rights"))
                    .lines()
                    .takeWhile(line -> !line.startsWith("```"))
                    .map(line -> line.split(" ?\\| ?", -1))
                    .filter(cells -> cells.length > 4 && cells[1].contains("`" + command + "`"))
                    .flatMap(cells -> Arrays.stream(cells[4].replace("`", "").split(", ", -1))
                            .map(name -> new Right(cells[2], cells[3], name.replaceFirst("^las", prefix))))
                    .toList();
            assertThat(rights).as("the rights of %s", command).isNotEmpty();
            return rights;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return operation + " on the " + resource + " " + name;
    }
}
