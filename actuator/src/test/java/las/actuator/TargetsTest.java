package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import las.core.internal.hardware.Levels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TargetsTest {
    @TempDir
    Path root;

    private Path policy(int number, String governors, long top, String table) throws IOException {
        Path policy = Files.createDirectories(root.resolve("cpufreq/policy" + number));
        Map<String, String> files = Map.of(
                "scaling_governor",
                "powersave",
                "scaling_available_governors",
                governors,
                "scaling_setspeed",
                "<unsupported>",
                "scaling_min_freq",
                "800000",
                "scaling_max_freq",
                "" + top,
                "cpuinfo_max_freq",
                "" + top);
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(policy.resolve(file.getKey()), file.getValue() + "\n");
        }
        if (!table.isEmpty()) {
            Files.writeString(policy.resolve("scaling_available_frequencies"), table + " \n");
        }
        return policy;
    }

    @Test
    void cpufreqPinsEachPolicyAndRestoresItsGovernor() throws IOException {
        Path big = policy(0, "powersave userspace", 3_000_000, "3000000 2000000 1500000 800000");
        Path little = policy(4, "powersave userspace", 1_500_000, "800000 1100000 1500000");
        try (CpufreqTarget target = new CpufreqTarget(root, null)) {
            Levels levels = target.levels(300);

            target.apply(Commands.setting(levels.atLeast(160 / levels.speedPerLevel())));

            assertThat(big.resolve("scaling_governor")).hasContent("userspace");
            assertThat(big.resolve("scaling_setspeed")).hasContent("2000000");
            assertThat(little.resolve("scaling_setspeed")).hasContent("1100000");
        }
        assertThat(big.resolve("scaling_governor")).hasContent("powersave");
    }

    @Test
    void withNoUserspaceGovernorItSetsACeilingAboveTheMinimum() throws IOException {
        Path ceiling = policy(0, "performance powersave", 3_000_000, "").resolve("scaling_max_freq");
        try (CpufreqTarget target = new CpufreqTarget(root, null)) {
            target.apply(Commands.setting(1234.5674));
            assertThat(ceiling).hasContent("1234568");
            target.apply(Commands.setting(0));
            assertThat(ceiling).hasContent("800000");
        }
        assertThat(ceiling).hasContent("3000000");
    }

    @Test
    void cgroupKeepsItsPeriodAndTheKernelsFloor() throws IOException {
        Path limit =
                Files.writeString(Files.createDirectory(root.resolve("app")).resolve("cpu.max"), "max 50000\n");
        try (CgroupTarget target = new CgroupTarget(root, "/app", null)) {
            target.apply(Commands.setting(1.1));
            assertThat(limit).hasContent("55000 50000");
            target.apply(Commands.setting(0));
            assertThat(limit).hasContent("1000 50000");
        }
        assertThat(limit).hasContent("max 50000");
    }

    @Test
    void aDryRunChangesNothing() throws Exception {
        Path limit = Files.writeString(root.resolve("cpu.max"), "max 100000\n");
        StringWriter said = new StringWriter();

        new CgroupTarget(root, "", new PrintWriter(said)).apply(Commands.setting(2));
        new ExecTarget(List.of("rm", limit.toString()), Duration.ofSeconds(9), new PrintWriter(said))
                .apply(Commands.setting(2));

        assertThat(said.toString()).contains("would write 200000 100000", "would run [rm", "LAS_LEVEL=2");
        assertThat(limit).hasContent("max 100000");
    }

    @Test
    void aMachineThatDoesNotFitIsRefused() {
        assertThatThrownBy(() -> new CpufreqTarget(root, null)).hasMessageContaining("found no policy");
        assertThatThrownBy(() -> new CgroupTarget(root, "../other", null)).hasMessageContaining("lies outside");
        assertThatThrownBy(() -> new ExecTarget(List.of("echo hello"), Duration.ZERO, null))
                .hasMessageContaining("no such program");
    }

    @Test
    void execPassesAKeyAsTextAndReportsFailures() throws Exception {
        Path out = root.resolve("out");
        String key = "$(touch " + root.resolve("run") + "); `id`";
        Duration ample = Duration.ofMinutes(1);

        new ExecTarget(
                        List.of("sh", "-c", "printenv LAS_KEY LAS_LEVEL LAS_STATE > \"$0\"", out.toString()),
                        ample,
                        null)
                .apply(new Setting(key, 3, 30, 30, Setting.Owed.NOTHING, null, null));

        assertThat(out).hasContent(key + "\n3\nfallback");
        assertThat(root.resolve("run")).doesNotExist();
        assertThatThrownBy(() -> new ExecTarget(List.of("false"), ample, null).apply(Commands.setting(1)))
                .hasMessageContaining("exited with 1");
        assertThatThrownBy(() ->
                        new ExecTarget(List.of("sleep", "600"), Duration.ofMillis(50), null).apply(Commands.setting(1)))
                .hasMessageContaining("--timeout");
    }
}
