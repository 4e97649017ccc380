package las.actuator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One cpufreq policy: the CPUs that share a frequency. Frequencies are in kHz. */
final class CpufreqPolicy {
    private static final Logger LOG = LoggerFactory.getLogger(CpufreqPolicy.class);
    private static final String USERSPACE = "userspace";

    /** A driver may round a ceiling down to its next step, which is seldom more than this. */
    private static final long ROUNDING_KHZ = 100_000;

    private final Path directory;
    private final KernelFiles files;
    private final boolean pins;
    private final long lowest;
    private final long top;
    private final long cap;

    /** The frequencies from {@link #lowest} to the cap; empty where the driver has no table. */
    private final List<Long> table;

    private boolean governed;
    private long lastCeiling;
    private boolean warnedOfNewCap;

    /** {@code earlierCaps} holds, by policy, the ceilings that a run which was killed had found. */
    CpufreqPolicy(Path directory, KernelFiles files, Map<String, Long> earlierCaps) {
        this.directory = directory;
        this.files = files;
        boolean pinned = KernelFiles.read(file("scaling_governor")).equals(USERSPACE);
        pins = pinned || words("scaling_available_governors").contains(USERSPACE);
        lowest = khz("scaling_min_freq");
        List<Long> all = words("scaling_available_frequencies").stream()
                .map(word -> KernelFiles.number(file("scaling_available_frequencies"), word))
                .sorted()
                .toList();
        // Under acpi-cpufreq, cpuinfo_max_freq is a boost frequency that cannot be asked for.
        top = all.isEmpty() ? khz("cpuinfo_max_freq") : all.get(all.size() - 1);
        cap = Math.max(khz("scaling_max_freq"), pins ? 0 : earlierCaps.getOrDefault(name(), 0L));
        table = all.stream().filter(entry -> entry >= lowest && entry <= cap).toList();
        if (pins) {
            files.willChange(file(pinned ? "scaling_setspeed" : "scaling_governor"));
        } else {
            files.willChange(file("scaling_max_freq"), String.valueOf(cap));
        }
    }

    /** The kernel refuses every read and write of a policy whose CPUs are all offline. */
    static boolean isOnline(Path directory) {
        try {
            Path cpus = directory.resolve("affected_cpus");
            return !Files.exists(cpus) || !Files.readString(cpus).isBlank();
        } catch (IOException e) {
            return false;
        }
    }

    boolean isOnline() {
        return isOnline(directory);
    }

    String name() {
        return directory.getFileName().toString();
    }

    boolean pins() {
        return pins;
    }

    long lowest() {
        return lowest;
    }

    /** The highest frequency that can be asked for when there is no cap. */
    long top() {
        return top;
    }

    /** The ceiling that was there before any run of ours. */
    long cap() {
        return cap;
    }

    long highest() {
        return Math.min(top, cap);
    }

    List<Long> table() {
        return table;
    }

    boolean boosts() {
        return khz("cpuinfo_max_freq") > top;
    }

    /** Sets the lowest frequency at or above {@code khz}, or the highest that is allowed. */
    void set(double khz) throws IOException {
        long bounded = Math.min(highest(), Math.max(lowest, (long) Math.ceil(khz - 1e-6)));
        long chosen = table.stream()
                .filter(entry -> entry >= bounded)
                .findFirst()
                .orElse(table.isEmpty() ? bounded : table.get(table.size() - 1));
        // After a failure the policy may have been offline, and come back with another governor.
        boolean wasGoverned = governed;
        governed = false;
        if (pins) {
            if (!wasGoverned) {
                files.write(file("scaling_governor"), USERSPACE);
            }
            files.write(file("scaling_setspeed"), String.valueOf(chosen));
        } else {
            warnOfNewCap();
            files.write(file("scaling_max_freq"), String.valueOf(chosen));
            lastCeiling = chosen;
        }
        governed = true;
    }

    /** Warns once. The file shows a thermal limit too, so what it holds now cannot be taken for a lasting cap. */
    private void warnOfNewCap() throws IOException {
        if (warnedOfNewCap || files.isDryRun()) {
            return;
        }
        String now = Files.readString(file("scaling_max_freq")).strip();
        if (now.matches("\\d{1,12}") && Long.parseLong(now) < lastCeiling - ROUNDING_KHZ) {
            LOG.warn(
                    "Something else has lowered {} to {} kHz, and the next level replaces that. To keep a cap, give"
                            + " --max, or set it while this actuator is stopped.",
                    file("scaling_max_freq"),
                    now);
            warnedOfNewCap = true;
        }
    }

    private Path file(String name) {
        return directory.resolve(name);
    }

    private long khz(String name) {
        return KernelFiles.number(file(name), KernelFiles.read(file(name)));
    }

    private List<String> words(String name) {
        return Files.exists(file(name))
                ? Arrays.stream(KernelFiles.read(file(name)).split("\\s+", -1))
                        .filter(word -> !word.isEmpty())
                        .toList()
                : List.of();
    }
}
