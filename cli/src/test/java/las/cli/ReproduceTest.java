package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceTest {
    @Test
    void table1MatchesThePaperAndAdaptiveBeatsIt() {
        JsonNode table = Las.run("reproduce", "--json").json().get("table1");

        assertThat(table.fieldNames()).toIterable().hasSize(11).contains("qoa");
        table.properties()
                .forEach(row -> row.getValue().forEach(cell -> {
                    if (!cell.get("paper").isNull()) {
                        double paper = cell.get("paper").asDouble();
                        assertThat(cell.get("ratio").asDouble())
                                .as(row.getKey())
                                .isCloseTo(paper, within(row.getKey().equals("bkp") ? paper / 100 : 0.002));
                    }
                }));
        assertThat(table.at("/adaptive/accurate/ratio").asDouble()).isBetween(1.0, 1.005);
        assertThat(table.at("/adaptive/random/ratio").asDouble()).isBetween(1.0, 1.11);
        assertThat(table.at("/adaptive/misleading/ratio").asDouble()).isBetween(1.0, 1.45);
        JsonNode guarded = table.get("adaptive max-regret=0.25");
        assertThat(guarded.at("/accurate/ratio").asDouble()).isBetween(1.05, 1.11);
        assertThat(guarded.at("/misleading/ratio").asDouble())
                .isLessThan(table.at("/oa/misleading/ratio").asDouble());
    }

    @Test
    void aSeedDrawsNewWalksAndATraceRunsDayByDay(@TempDir Path directory) throws IOException {
        // Four days of one request a step, of which the second has a gap.
        Path days = Files.writeString(directory.resolve("days.csv"), "1\n".repeat(200) + "0\n" + "1\n".repeat(375));

        Las.Result result =
                Las.run("reproduce", days, "--seed", 5, "--json", "--report", directory.resolve("page.html"));

        double avr = 2
                        * IntStream.range(1, 20)
                                .mapToDouble(i -> Math.pow(i / 20.0, 6))
                                .sum()
                + 125;
        assertThat(result.json().at("/dayByDay/avr/alpha=6/ratio").asDouble())
                .isCloseTo(avr / (163 * Math.pow(144.0 / 163, 6)), within(1e-9));
        assertThat(result.json().at("/table1/avr/accurate/ratio").asDouble())
                .isBetween(1.2, 1.35)
                .isNotCloseTo(1.2676, within(1e-4));
        assertThat(directory.resolve("page.html"))
                .content(UTF_8)
                .contains("averaged over 2 days", "Prediction error by day");
    }
}
