package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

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

    private CpufreqTarget cpufreq() {
        return new CpufreqTarget(root, root.resolve("state"), null);
    }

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
        try (CpufreqTarget target = cpufreq()) {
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
        try (CpufreqTarget target = cpufreq()) {
            target.apply(Commands.setting(1234.5674));
            assertThat(ceiling).hasContent("1234568");
            target.apply(Commands.setting(0));
            assertThat(ceiling).hasContent("800000");
        }
        assertThat(ceiling).hasContent("3000000");
    }

    /** The kernel then refuses every read and write of the policy, as it does here for a directory. */
    private void takeOffline(Path policy) throws IOException {
        Files.move(policy, root.resolve("offline"));
        for (String file : List.of("affected_cpus", "scaling_governor", "scaling_setspeed", "scaling_max_freq")) {
            Files.createDirectories(policy.resolve(file));
        }
    }

    @Test
    void aCpuThatGoesOfflineHoldsUpNoOtherAndCatchesUpWhenItIsBack() throws IOException {
        Path first = policy(0, "userspace", 3_000_000, "");
        Path second = policy(1, "userspace", 3_000_000, "");
        try (CpufreqTarget target = cpufreq()) {
            target.apply(Commands.setting(1000));
            takeOffline(first);

            target.apply(Commands.setting(2500));
            assertThat(second.resolve("scaling_setspeed")).hasContent("2500000");

            Files.move(first, root.resolve("busy"));
            Files.move(root.resolve("offline"), first);
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(first.resolve("scaling_setspeed")).hasContent("2500000"));
        }
        assertThat(first.resolve("scaling_governor")).hasContent("powersave");
    }

    @Test
    void aPolicyThatFailsIsReportedAfterTheRestAreSet() throws IOException {
        Path first = policy(0, "userspace", 3_000_000, "");
        Path second = policy(1, "userspace", 3_000_000, "");
        Path third = policy(2, "userspace", 3_000_000, "");
        CpufreqTarget target = cpufreq();
        Files.delete(first.resolve("scaling_setspeed"));

        assertThatThrownBy(() -> target.apply(Commands.setting(2500))).hasMessageContaining("policy0");
        assertThat(second.resolve("scaling_setspeed")).hasContent("2500000");

        takeOffline(third);
        assertThatThrownBy(target::close).hasMessageContainingAll("powersave", "policy2");
        assertThat(second.resolve("scaling_governor")).hasContent("powersave");
    }

    @Test
    void capacityCountsAtTheTopOfTheTableAndNotAtTheBoostFrequency() throws IOException {
        Path boosting = policy(0, "userspace", 4_000_000, "3000000 2000000 1000000");
        Path plain = policy(1, "userspace", 3_000_000, "3000000 2000000 1000000");
        try (CpufreqTarget target = cpufreq()) {
            Levels levels = target.levels(300);

            target.apply(Commands.setting(levels.atLeast(200 / levels.speedPerLevel())));

            assertThat(levels.max() * levels.speedPerLevel()).isEqualTo(300);
            assertThat(boosting.resolve("scaling_setspeed")).hasContent("2000000");
            assertThat(plain.resolve("scaling_setspeed")).hasContent("2000000");
        }
    }

    @Test
    void aCapIsKeptAndTheCeilingOfAKilledRunIsNotTakenForOne() throws IOException {
        Path ceiling = policy(0, "performance powersave", 3_000_000, "").resolve("scaling_max_freq");
        Files.writeString(ceiling, "2000000\n");
        CpufreqTarget killed = cpufreq();
        killed.apply(Commands.setting(3000));
        assertThat(ceiling).hasContent("2000000");
        killed.apply(Commands.setting(900));

        try (CpufreqTarget target = cpufreq()) {
            assertThat(target.levels(300).max()).isEqualTo(2000);
            target.apply(Commands.setting(1500));
            assertThat(ceiling).hasContent("1500000");
        }

        assertThat(ceiling).hasContent("2000000");
        Files.writeString(ceiling, "1200000\n");
        assertThat(cpufreq().levels(300).max()).isEqualTo(1200);
    }

    @Test
    void storedCapsHoldForTheirOwnBootOnly() throws IOException {
        Path stored = Path.of("src/test/resources/stored/caps-1.txt");

        assertThat(new CapsFile(stored, "a-boot").read())
                .isEqualTo(Map.of("policy0", 2_000_000L, "policy4", 1_500_000L));
        assertThat(new CapsFile(stored, "the-next-boot").read()).isEmpty();
        assertThat(new CapsFile(Files.writeString(root.resolve("torn"), "las cpu"), "a-boot").read())
                .isEmpty();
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
        assertThatThrownBy(() -> cpufreq()).hasMessageContaining("found no policy");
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
