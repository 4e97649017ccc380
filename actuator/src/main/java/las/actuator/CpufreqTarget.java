package las.actuator;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Predicate;
import java.util.stream.Stream;
import las.core.internal.hardware.Levels;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets the frequency of every cpufreq policy. Levels are MHz of the fastest policy; slower cores run at the same share
 * of their own top frequency. No policy goes above a cap that was there at the start.
 *
 * <p>Where the {@code userspace} governor exists it pins the frequency. Otherwise, as under intel_pstate, it sets the
 * ceiling, and the kernel's governor climbs to that under load.
 */
public final class CpufreqTarget implements Target {
    private static final Logger LOG = LoggerFactory.getLogger(CpufreqTarget.class);
    private static final double KHZ_PER_MHZ = 1000;
    private static final long OFFLINE_CHECK_MILLIS = 500;

    private final KernelFiles files;
    private final CapsFile capsFile;
    private final Map<String, Long> caps;
    private final List<CpufreqPolicy> policies = new ArrayList<>();
    private final CpufreqPolicy fastest;
    private final Set<CpufreqPolicy> offline = new HashSet<>();

    /** Runs from the first level on. A CPU comes back at its old frequency, and the next command may be minutes away. */
    private @Nullable Timer offlineCheck;

    private double level;

    public CpufreqTarget(Path root, @Nullable PrintWriter dryRun) {
        this(root, Path.of(System.getProperty("user.home"), ".las", "cpufreq"), dryRun);
    }

    CpufreqTarget(Path root, Path stateDir, @Nullable PrintWriter dryRun) {
        files = new KernelFiles(dryRun);
        capsFile = CapsFile.of(stateDir, root);
        caps = new HashMap<>(capsFile.read());
        Path cpufreq = root.resolve("cpufreq");
        try (Stream<Path> entries = Files.isDirectory(cpufreq) ? Files.list(cpufreq) : Stream.empty()) {
            entries.filter(entry -> entry.getFileName().toString().matches("policy\\d+"))
                    .filter(entry -> CpufreqPolicy.isOnline(entry))
                    .sorted()
                    .forEach(directory -> policies.add(new CpufreqPolicy(directory, files, caps)));
        } catch (IOException e) {
            throw new SetupException(
                    cpufreq + ": cannot list it (" + e.getClass().getSimpleName() + "). Check --root.");
        }
        fastest = policies.stream()
                .max(Comparator.comparingLong(CpufreqPolicy::top).thenComparingLong(CpufreqPolicy::highest))
                .orElseThrow(() -> new SetupException(cpufreq + ": found no policy. Virtual machines often have none;"
                        + " use the cgroup target there, or check --root."));
        if (!caps.isEmpty()) {
            LOG.warn(
                    "An earlier run did not put back the ceilings that it found, so those in {} count. If a lower cap"
                            + " has been set since, stop this run, set the cap again and start anew.",
                    capsFile.file());
        }
        policies.stream().filter(policy -> !policy.pins()).forEach(policy -> caps.put(policy.name(), policy.cap()));
        warnOf(
                policy -> policy.highest() < policy.top(),
                "{}: scaling_max_freq is below the top frequency. That cap is kept, so the machine cannot reach"
                        + " --capacity. Raise it and start again, or give the scheduler a matching --max-speed.");
        warnOf(
                CpufreqPolicy::boosts,
                "{}: cpuinfo_max_freq is a boost frequency, which cannot be set. --capacity counts at the top of"
                        + " scaling_available_frequencies, so measure it with boost off.");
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

    /** Tries every policy, and then throws the first failure of one that is online. */
    @Override
    public synchronized void apply(Setting setting) throws IOException {
        if (offlineCheck == null) {
            begin();
        }
        level = setting.level();
        IOException failure = null;
        for (CpufreqPolicy policy : policies) {
            try {
                set(policy);
            } catch (IOException e) {
                if (policy.isOnline()) {
                    failure = failure == null ? e : failure;
                } else if (offline.add(policy)) {
                    LOG.warn(
                            "The CPUs of {} are offline, so the machine does less than --capacity says.",
                            policy.name());
                }
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public boolean restores() {
        return true;
    }

    @Override
    public synchronized void close() throws IOException {
        offline.clear();
        if (offlineCheck != null) {
            offlineCheck.cancel();
            files.restore();
            if (!files.isDryRun()) {
                capsFile.delete();
            }
        }
    }

    private void begin() {
        if (!caps.isEmpty() && !files.isDryRun()) {
            capsFile.write(caps);
        }
        offlineCheck = new Timer("las-cpufreq", true);
        TimerTask check = new TimerTask() {
            @Override
            public void run() {
                setThoseThatAreBack();
            }
        };
        offlineCheck.schedule(check, OFFLINE_CHECK_MILLIS, OFFLINE_CHECK_MILLIS);
    }

    private synchronized void setThoseThatAreBack() {
        for (CpufreqPolicy policy : List.copyOf(offline)) {
            try {
                set(policy);
            } catch (IOException e) {
                LOG.debug("{} is still offline", policy.name(), e);
            }
        }
    }

    private void set(CpufreqPolicy policy) throws IOException {
        policy.set(level * KHZ_PER_MHZ * policy.top() / fastest.top());
        if (offline.remove(policy)) {
            LOG.info("The CPUs of {} are online again.", policy.name());
        }
    }

    private void warnOf(Predicate<CpufreqPolicy> test, String message) {
        List<String> names =
                policies.stream().filter(test).map(CpufreqPolicy::name).toList();
        if (!names.isEmpty()) {
            LOG.warn(message, names.get(0) + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : ""));
        }
    }
}
