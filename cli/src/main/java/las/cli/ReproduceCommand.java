package las.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import las.backtest.paper.Reproduction;
import las.core.BadInputException;
import las.core.Series;
import las.traces.Trace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "reproduce", description = "Compute the paper's tables, and show them beside its figures.")
final class ReproduceCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A trace for the paper's day-by-day protocol, such as BrightKite's.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "NUMBER", description = "Draw new random walks for Table 1.")
    private @Nullable Long seed;

    @Option(names = "--json", description = "Print the tables as JSON.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page, with the paper's figure.")
    private @Nullable Path html;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Override
    public void run() {
        OutputFile.check("--report", html, files);
        Reproduction reproduction = new Reproduction(
                seed == null ? OptionalLong.empty() : OptionalLong.of(seed),
                StudyOptions.title(files),
                files.isEmpty() ? Optional.empty() : Optional.of(trace()));
        spec.commandLine().getOut().print(json ? reproduction.toJson() : reproduction.toText());
        if (html != null) {
            try {
                Files.writeString(html, reproduction.toHtml());
            } catch (IOException e) {
                throw new UncheckedIOException(html + ": cannot write it (" + e + "). Check the free space.", e);
            }
        }
    }

    private Series trace() {
        if (!time.step().equals(Duration.ofMinutes(10))) {
            throw new BadInputException("the paper's protocol has ten-minute steps. Leave out --step.");
        }
        Trace trace = input.read(files, time, spec.commandLine().getErr());
        if (trace.keys().size() > 1 || trace.hasOwnDeadlines()) {
            throw new BadInputException(
                    "the paper's protocol has one key and one deadline. Use `las backtest` for this input.");
        }
        return trace.work(trace.keys().get(0));
    }
}
