package las.actuator;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleFunction;
import las.avro.SpeedCommand;
import las.core.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Runs a program for each setting, with the values in its environment. No shell is involved. */
public final class ExecTarget implements Target {
    private final List<String> program;
    private final Duration timeout;
    private final DoubleFunction<String> levelName;
    private final @Nullable PrintWriter dryRun;

    public ExecTarget(List<String> program, Duration timeout, @Nullable PrintWriter dryRun) {
        this(program, timeout, dryRun, Text::exact);
    }

    /** {@code levelName} spells a level for the program. */
    public ExecTarget(
            List<String> program, Duration timeout, @Nullable PrintWriter dryRun, DoubleFunction<String> levelName) {
        this.levelName = levelName;
        this.program = List.copyOf(program);
        this.timeout = timeout;
        this.dryRun = dryRun;
        if (!exists(program.get(0))) {
            throw new SetupException(program.get(0) + ": no such program, or it is not executable. Give its arguments"
                    + " as separate words after --; no shell splits them.");
        }
    }

    private static boolean exists(String name) {
        String directories = name.contains(File.separator) ? "" : Objects.requireNonNullElse(System.getenv("PATH"), "");
        return Arrays.stream(directories.split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory).resolve(name))
                .anyMatch(file -> Files.isRegularFile(file) && Files.isExecutable(file));
    }

    @Override
    public void apply(Setting setting) throws IOException, InterruptedException {
        Map<String, String> values = environment(setting);
        if (dryRun != null) {
            dryRun.println(Printable.of("would run " + program + " with " + values));
            return;
        }
        ProcessBuilder builder = new ProcessBuilder(program)
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        // Our own settings may hold the broker's and the registry's passwords.
        builder.environment().keySet().removeIf(name -> name.startsWith("LAS_"));
        builder.environment().putAll(values);
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException(program.get(0) + " ran past --timeout and was stopped");
            }
            if (process.exitValue() != 0) {
                throw new IOException(program.get(0) + " exited with " + process.exitValue());
            }
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private Map<String, String> environment(Setting setting) {
        Map<String, String> values = new TreeMap<>();
        // No environment can hold a zero character.
        values.put("LAS_KEY", setting.key().replace('\0', '?'));
        values.put("LAS_LEVEL", levelName.apply(setting.level()).replace('\0', '?'));
        values.put("LAS_SPEED", Text.exact(setting.speed()));
        values.put("LAS_STATE", setting.isFallback() ? "fallback" : "command");
        values.put("LAS_OWED", Text.exact(setting.owed().work()));
        SpeedCommand command = setting.command();
        if (command != null) {
            values.put("LAS_COMMANDED_SPEED", Text.exact(command.getSpeed()));
            values.put("LAS_VALID_UNTIL", command.getValidUntil().toString());
        }
        return values;
    }
}
