package las.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import las.cli.release.Baseline;
import las.cli.release.CommandFacts;
import las.cli.release.OutputFacts;
import las.cli.release.SchemaFacts;
import las.cli.release.TypeFacts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** What was released and needs no broker is still there. {@link ReleaseIT} has the rest. */
class ReleaseTest {
    @TempDir
    Path directory;

    @Test
    void typesAndMembers() throws IOException {
        Baseline.check("types.txt", TypeFacts.all());
    }

    @Test
    void schemaFields() throws IOException {
        Baseline.check("schemas.txt", SchemaFacts.all());
    }

    @Test
    void schemasInBothDirections() throws IOException {
        SchemaFacts.checkBothDirections();
    }

    @Test
    void commandsAndFlags() throws IOException {
        Baseline.check("commands.txt", CommandFacts.of("las", new CommandLine(Main.class)));
    }

    @Test
    void reports() throws IOException {
        Path table = Inputs.manyKeys(directory, List.of("a", "b"), 300);
        Path csv = directory.resolve("steps.csv");
        List<String> facts = new ArrayList<>();

        facts.addAll(OutputFacts.json(
                "backtest",
                Las.run("backtest", table, "--json", "--policy", "adaptive,asap,avr,oa,qoa,bkp,las-trust,las,split,opt")
                        .json()));
        // The speed limit leaves work unfinished, which has a field of its own.
        facts.addAll(OutputFacts.json(
                "backtest with keys",
                Las.run(
                                List.of("backtest", table, "--json", "--schedule", "--csv", csv, "--key-field", "key"),
                                List.of("--policy", "las", "--forecast", "previous-day", "--max-speed", "1/step"))
                        .json()));
        Path curve = Files.writeString(directory.resolve("curve.csv"), "level,speed,watts\n1,1,100\n");
        facts.addAll(OutputFacts.json(
                "backtest on a pool",
                Las.run(
                                List.of(
                                        "backtest",
                                        table,
                                        "--json",
                                        "--schedule",
                                        "--policy",
                                        "adaptive,race,hpa,keda"),
                                List.of("--capacity", "10/step", "--replicas", "0..20", "--power", curve))
                        .json()));
        facts.addAll(OutputFacts.json(
                "backtest on a fleet",
                Las.run("backtest", table, "--json", "--capacity", "10/step", "--machines", 20, "--power", curve)
                        .json()));
        List<String> columns = List.of(Files.readAllLines(csv).get(0).split(","));
        columns.forEach(column -> facts.add("backtest --csv: column " + columns.indexOf(column) + " is " + column));

        Baseline.check("reports.txt", facts);
    }

    @Test
    void thePapersTables() throws IOException {
        Path twoDays = Files.writeString(directory.resolve("days.csv"), "3\n5\n".repeat(144));

        Las.Result result = Las.run("reproduce", twoDays, "--json");

        Baseline.check("reproduce.txt", OutputFacts.json("reproduce", result.json()));
    }
}
