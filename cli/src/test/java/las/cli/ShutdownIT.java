package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a command says after SIGTERM reaches the user, however slow the output is: see {@link SlowExit}. */
class ShutdownIT {
    @TempDir
    Path directory;

    @Test
    void anActuatorThatCannotRestoreItsSettingSaysSo() throws IOException {
        Path quota = Files.writeString(directory.resolve("cpu.max"), "max 100000\n");
        try (Processes processes = new Processes(directory)) {
            Process actuator = processes.start(
                    "cgroup",
                    "",
                    List.of("actuate", "cgroup", "--cgroup", "/", "--capacity", 100, "--max", 7, "--root", directory),
                    TestCluster.fresh().options());
            await().atMost(Processes.PATIENCE)
                    .until(() -> Files.readString(quota).equals("700000 100000\n"));
            Files.delete(quota);
            Files.createDirectory(quota);

            Processes.stop(actuator);

            assertThat(processes.log("cgroup")).contains("las: cannot restore the old setting");
        }
    }

    @Test
    void aDemoThatIsStoppedSaysSoAndLeavesNothingBehind() throws IOException {
        Path work = Inputs.checkIns(directory, 1_000, 30);
        try (Processes processes = new Processes(directory)) {
            // Each policy takes seconds, so the demo is far from its end when the signal comes.
            Processes.stop(processes.start("demo", "Replaying", "demo", work, "--policy", "adaptive,avr,oa,qoa,asap"));

            assertThat(processes.log("demo")).endsWith("las: stopped before the end.\n");
            assertThat(directory).isDirectoryNotContaining("glob:**/las-*");
        }
    }
}
