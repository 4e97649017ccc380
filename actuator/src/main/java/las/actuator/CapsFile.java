package las.actuator;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The cpufreq ceilings that a run found, kept until it has put them back. A run that is killed leaves its own low ceiling
 * in the kernel, and without this file the next would take that for an administrator's cap.
 *
 * <p>The lines are the format, the id of the boot that the ceilings belong to, and then a policy and its kHz on each.
 */
record CapsFile(Path file, String boot) {
    private static final Logger LOG = LoggerFactory.getLogger(CapsFile.class);
    private static final String FORMAT = "las cpufreq caps 1";

    /** The file in {@code directory} for the policies under {@code root}. Its name is stored, so it must not change. */
    static CapsFile of(Path directory, Path root) {
        byte[] name = root.toAbsolutePath().normalize().toString().getBytes(StandardCharsets.UTF_8);
        return new CapsFile(directory.resolve(UUID.nameUUIDFromBytes(name) + ".txt"), bootId());
    }

    /** Empty when the last run ended cleanly, or the machine has started since. */
    Map<String, Long> read() {
        Map<String, Long> caps = new HashMap<>();
        try {
            List<String> lines = Files.readAllLines(file);
            if (lines.size() < 2
                    || !lines.get(0).equals(FORMAT)
                    || !lines.stream().skip(2).allMatch(line -> line.matches("policy\\d+ \\d{1,12}"))) {
                throw new IOException("it is not in the format \"" + FORMAT + "\"");
            }
            if (lines.get(1).equals(boot)) {
                lines.stream()
                        .skip(2)
                        .map(line -> line.split(" ", 2))
                        .forEach(words -> caps.put(words[0], Long.valueOf(words[1])));
            }
        } catch (NoSuchFileException e) {
            return caps;
        } catch (IOException e) {
            LOG.warn("{}: cannot read it ({}). The present ceilings are taken for caps.", file, e.getMessage());
        }
        return caps;
    }

    void write(Map<String, Long> caps) {
        List<String> lines = new ArrayList<>(List.of(FORMAT, boot));
        new TreeMap<>(caps).forEach((policy, khz) -> lines.add(policy + " " + khz));
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            Path draft = Files.write(file.resolveSibling(file.getFileName() + ".new"), lines);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            LOG.warn("{}: cannot write it ({}). After a kill -9, raise scaling_max_freq by hand.", file, e.toString());
        }
    }

    void delete() throws IOException {
        if (Files.isRegularFile(file)) {
            Files.delete(file);
        }
    }

    private static String bootId() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
        } catch (IOException e) {
            return "unknown";
        }
    }
}
