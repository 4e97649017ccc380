package las.actuator;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import las.core.internal.hardware.Levels;
import org.jspecify.annotations.Nullable;

/** Sets the CPU quota of a cgroup (v2). Levels are CPUs. */
public final class CgroupTarget implements Target {
    private static final long MIN_QUOTA_MICROS = 1000;

    private final Path file;
    private final long periodMicros;
    private final KernelFiles files;

    /** {@code cgroup} is a path below {@code root}, as /proc/PID/cgroup shows it. */
    public CgroupTarget(Path root, String cgroup, @Nullable PrintWriter dryRun) {
        Path base = root.toAbsolutePath().normalize();
        file = base.resolve(cgroup.replaceFirst("^/+", "")).normalize().resolve("cpu.max");
        if (!file.startsWith(base)) {
            throw new SetupException("--cgroup " + cgroup + " lies outside " + root + ". Give a path below it.");
        }
        if (!Files.exists(file)) {
            throw new SetupException(
                    file + ": no such file. Check --cgroup, and enable the cpu controller in its parent.");
        }
        String limit = KernelFiles.read(file);
        periodMicros = KernelFiles.number(file, limit.substring(limit.indexOf(' ') + 1));
        files = new KernelFiles(dryRun);
        files.willChange(file);
    }

    /** From the kernel's smallest quota up to {@code cpus}. {@code capacity} is the work per second of one CPU. */
    public Levels levels(double capacity, double cpus) {
        return new Levels(capacity, (double) MIN_QUOTA_MICROS / periodMicros, cpus, List.of(), false);
    }

    @Override
    public void apply(Setting setting) throws IOException {
        long quota = Math.max(MIN_QUOTA_MICROS, (long) Math.ceil(setting.level() * periodMicros - 1e-6));
        files.write(file, quota + " " + periodMicros);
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
