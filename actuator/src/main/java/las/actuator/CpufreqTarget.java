package las.actuator;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import las.core.internal.hardware.Levels;
import org.jspecify.annotations.Nullable;

/**
 * Sets the frequency of every cpufreq policy. Levels are MHz of the fastest policy; slower cores run at the same share
 * of their own top frequency.
 *
 * <p>Where the {@code userspace} governor exists it pins the frequency. Otherwise, as under intel_pstate, it sets the
 * ceiling, and the kernel's governor climbs to that under load.
 */
public final class CpufreqTarget implements Target {
    private static final String USERSPACE = "userspace";
    private static final double KHZ_PER_MHZ = 1000;

    /** Frequencies are in kHz. {@code table} is empty where the driver has none. */
    private record Policy(Path directory, boolean pins, long lowest, long highest, long top, List<Long> table) {
        long atLeast(double khz) {
            long bounded = Math.min(highest, Math.max(lowest, (long) Math.ceil(khz - 1e-6)));
            return table.stream()
                    .filter(entry -> entry >= bounded)
                    .findFirst()
                    .orElse(table.isEmpty() ? bounded : table.get(table.size() - 1));
        }
    }

    private final KernelFiles files;
    private final List<Policy> policies = new ArrayList<>();
    private final Policy fastest;
    private boolean governed;

    public CpufreqTarget(Path root, @Nullable PrintWriter dryRun) {
        files = new KernelFiles(dryRun);
        Path cpufreq = root.resolve("cpufreq");
        try (Stream<Path> entries = Files.isDirectory(cpufreq) ? Files.list(cpufreq) : Stream.empty()) {
            entries.filter(entry -> entry.getFileName().toString().matches("policy\\d+"))
                    .filter(CpufreqTarget::isOnline)
                    .sorted()
                    .forEach(directory -> policies.add(open(directory)));
        } catch (IOException e) {
            throw new SetupException(
                    cpufreq + ": cannot list it (" + e.getClass().getSimpleName() + "). Check --root.");
        }
        fastest = policies.stream()
                .max(Comparator.comparingLong(Policy::top))
                .orElseThrow(() -> new SetupException(cpufreq + ": found no policy. Virtual machines often have none;"
                        + " use the cgroup target there, or check --root."));
    }

    /** The kernel refuses every read of a policy whose CPUs are all offline. */
    private static boolean isOnline(Path directory) {
        try {
            Path cpus = directory.resolve("affected_cpus");
            return !Files.exists(cpus) || !Files.readString(cpus).isBlank();
        } catch (IOException e) {
            return false;
        }
    }

    private Policy open(Path directory) {
        boolean pinned = KernelFiles.read(directory.resolve("scaling_governor")).equals(USERSPACE);
        boolean pins = pinned
                || words(directory.resolve("scaling_available_governors")).contains(USERSPACE);
        files.willChange(
                directory.resolve(pinned ? "scaling_setspeed" : pins ? "scaling_governor" : "scaling_max_freq"));
        long lowest = khz(directory.resolve("scaling_min_freq"));
        long top = khz(directory.resolve("cpuinfo_max_freq"));
        // A ceiling that someone set limits a pinned frequency. Our own ceiling may go back up to the top.
        long highest = pins ? khz(directory.resolve("scaling_max_freq")) : top;
        Path available = directory.resolve("scaling_available_frequencies");
        List<Long> table = words(available).stream()
                .map(word -> KernelFiles.number(available, word))
                .filter(entry -> entry >= lowest && entry <= highest)
                .sorted()
                .toList();
        return new Policy(directory, pins, lowest, highest, top, table);
    }

    private static long khz(Path file) {
        return KernelFiles.number(file, KernelFiles.read(file));
    }

    private static List<String> words(Path file) {
        return Files.exists(file)
                ? Arrays.stream(KernelFiles.read(file).split("\\s+", -1))
                        .filter(word -> !word.isEmpty())
                        .toList()
                : List.of();
    }

    /** {@code capacity} is the machine's work per second at its top frequency. */
    public Levels levels(double capacity) {
        return new Levels(
                capacity / (fastest.top() / KHZ_PER_MHZ),
                fastest.lowest() / KHZ_PER_MHZ,
                fastest.highest() / KHZ_PER_MHZ,
                fastest.table().stream().map(khz -> khz / KHZ_PER_MHZ).toList(),
                false);
    }

    @Override
    public void apply(Setting setting) throws IOException {
        for (Policy policy : policies) {
            if (policy.pins() && !governed) {
                files.write(policy.directory().resolve("scaling_governor"), USERSPACE);
            }
            long khz = policy.atLeast(setting.level() * KHZ_PER_MHZ * policy.top() / fastest.top());
            files.write(
                    policy.directory().resolve(policy.pins() ? "scaling_setspeed" : "scaling_max_freq"),
                    String.valueOf(khz));
        }
        governed = true;
    }

    @Override
    public boolean restores() {
        return true;
    }

    @Override
    public void close() throws IOException {
        files.restore();
    }
}
