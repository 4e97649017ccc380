package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What can be checked of docker/ with no Docker engine: that it names only what exists. */
class DeploymentTest {
    private static final Path DOCKER = Path.of("..", "docker");

    private static List<String> find(String regex, String... files) throws IOException {
        List<String> found = new ArrayList<>();
        for (String file : files) {
            Pattern.compile(regex)
                    .matcher(Files.readString(DOCKER.resolve(file)))
                    .results()
                    .forEach(match -> found.add(match.group(1)));
        }
        return found;
    }

    @Test
    void everyOptionAndVariableExists() throws IOException {
        String help = Las.run("schedule", "--help").out()
                + Las.run("replay", "--help").out()
                + Las.run("actuate", "http", "--help").out() + " --java-opts=";
        List<String> options = new ArrayList<>(find("[ ,](--[a-z-]+)[ ,]", "keda.yaml"));
        options.addAll(find("(?:las replay -|pool) (--[a-z-]+)", "compose.yaml"));
        find("LAS_([A-Z_]+)", "compose.yaml", "keda.yaml", "Dockerfile")
                .forEach(
                        name -> options.add("--" + name.toLowerCase(Locale.ROOT).replace('_', '-')));

        assertThat(options)
                .hasSizeGreaterThan(8)
                .allSatisfy(option -> assertThat(help).contains(option + "="));
    }

    @Test
    void everyMountedFileExists() throws IOException {
        assertThat(find("- (\\./[^:]+):", "compose.yaml"))
                .isNotEmpty()
                .allMatch(file -> Files.isRegularFile(DOCKER.resolve(file)));
    }
}
