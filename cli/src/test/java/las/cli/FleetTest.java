package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FleetTest {
    /** Half speed is the efficient one. The row at 3/4 lies above the hull. */
    private static final String CURVE = "level,speed,watts\ntop,4,1000\nidle,0,100\nodd,3,900\nhalf,2,300\n";

    @TempDir
    Path directory;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    /** 30 units in the first of two hours, with three hours to do them on two machines of 10 an hour. */
    private List<Object> burst(String curve) throws IOException {
        return List.of(
                "backtest",
                file("work.csv", "30\n0\n"),
                "--step",
                "1h",
                "--deadline",
                "3h",
                "--forecast",
                "none",
                "--capacity",
                "10/h",
                "--machines",
                "2",
                "--power",
                file("curve.csv", curve));
    }

    @Test
    void kwhFollowTheHullAndRaceRunsAtTopSpeed() throws IOException {
        JsonNode policies = Las.run(burst(CURVE), "--policy", "adaptive,asap,race,opt", "--json")
                .json()
                .get("policies");

        // Each machine's watts in each of the four hours.
        assertThat(policies.at("/adaptive/kwh").asDouble()).isCloseTo(2e-3 * (300 + 300 + 300 + 100), within(1e-9));
        assertThat(policies.at("/opt/kwh").asDouble()).isCloseTo(2e-3 * (300 + 300 + 300 + 100), within(1e-9));
        assertThat(policies.at("/asap/kwh").asDouble()).isCloseTo(2e-3 * (1000 + 300 + 100 + 100), within(1e-9));
        assertThat(policies.at("/race/kwh").asDouble()).isCloseTo(2e-3 * (1000 + 550 + 100 + 100), within(1e-9));
        assertThat(policies.findValuesAsText("machinesNeeded")).containsExactly("1", "1", "1", "1");
        // Waits run evenly from 1 hour for the first unit to 3 hours for the last.
        assertThat(policies.at("/adaptive/waitSeconds/longest").asDouble()).isEqualTo(3 * 3600);
        assertThat(policies.at("/adaptive/waitSeconds/median").asDouble()).isCloseTo(2 * 3600, within(180.0));
    }

    @Test
    void thePageOpensWithMachinesKwhAndWaits() throws IOException {
        Path page = directory.resolve("page.html");

        String out = Las.run(burst(CURVE), "--report", page).out();

        ReportPage seen = ReportPage.read(page);
        assertThat(seen.headline())
                .isEqualTo(
                        "adaptive needs 1 machine to meet every deadline. Serving work as it arrives takes 3. The gain"
                                + " comes from being allowed to wait, and a plain queue gets it too: asap needs 1.");
        assertThat(seen.cards())
                .satisfiesExactly(
                        card -> assertThat(card).isEqualTo("Machines needed: 1 (3 with no waiting)"),
                        card -> assertThat(card).isEqualTo("Energy: 2 kWh (-42.9% against race, on 2 machines)"),
                        card -> assertThat(card).startsWith("Median wait: ").endsWith("longest 3h)"),
                        card -> assertThat(card).isEqualTo("Missed work: 0 (of 30)"));
        assertThat(out).startsWith(seen.headline()).contains("with no plan (asap), saves 14.3%");
    }

    @ParameterizedTest
    @ValueSource(strings = {"level,speed,watts\n8,1,400\n64,4,500\n512,8,600\n", "level,speed,watts\non,8,600\n"})
    void whereRacingIsBestTheReportSaysThatNothingIsSaved(String curve) throws IOException {
        assertThat(Las.run(burst(curve)).out()).contains("las saves no energy on this curve", "counts as 0 W");
        assertThat(Las.run(burst(curve), "--idle-watts", "50").out()).doesNotContain("counts as 0 W");
    }

    @Test
    void aFleetThatIsTooSmallRunsOnUntilNoWorkIsLeft() throws IOException {
        JsonNode adaptive = Las.run(
                        "backtest",
                        file("work.csv", "45\n"),
                        "--step",
                        "1h",
                        "--deadline",
                        "2h",
                        "--capacity",
                        "10/h",
                        "--power",
                        file("curve.csv", CURVE),
                        "--json")
                .json()
                .at("/policies/adaptive");

        assertThat(adaptive.get("kwh").asDouble()).isCloseTo(4 + 0.3, within(1e-9));
        assertThat(adaptive.get("machinesNeeded").asInt()).isEqualTo(3);
        assertThat(adaptive.at("/waitSeconds/longest").asDouble()).isEqualTo(4.5 * 3600);
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "avr", "oa", "race", "opt"})
    void theMachinesNeededAreEnoughAndOneFewerIsNot(String policy) throws IOException {
        List<Object> options = List.of(
                "backtest",
                Inputs.manyKeys(directory, List.of("a", "b"), 300),
                "--key-field",
                "key",
                "--policy",
                policy,
                "--capacity",
                "0.2/step",
                "--json");
        int needed = Las.run(options)
                .json()
                .at("/policies/" + policy + "/machinesNeeded")
                .asInt();

        String missed = "/policies/" + policy + "/missedWork";
        assertThat(Las.run(options, "--machines", needed).json().at(missed).asDouble(-1))
                .isZero();
        assertThat(Las.run(options, "--machines", needed - 1).json().at(missed).asDouble())
                .isPositive();
    }

    @Test
    void aCapacityThatIsMeantForAnActuatorSetsNoLimit() throws IOException {
        List<Object> options = List.of("backtest", file("work.csv", "5000\n"), "--json");

        assertThat(Las.runWith(Map.of("LAS_CAPACITY", "0.01"), options).json())
                .isEqualTo(Las.run(options).json());
        assertThat(Las.runWith(Map.of("LAS_CAPACITY", "0.01", "LAS_MACHINES", "2"), options)
                        .json()
                        .at("/policies/adaptive/peak")
                        .asDouble())
                .isCloseTo(12, within(1e-9));
    }
}
