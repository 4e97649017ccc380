package las.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;
import org.junit.jupiter.api.Test;

class HardwareTest {
    private static final PowerCurve CURVE = new PowerCurve(
            List.of(new Point("idle", 0, 360), new Point("half", 1, 720), new Point("top", 2, 3600)), List.of());

    private static final Settings ADAPTIVE =
            Pipeline.settings(PolicyKind.ADAPTIVE).build();

    private static Pipeline on(Hardware hardware) {
        return new Pipeline(ADAPTIVE, Pipeline.TIMING.grace(), Duration.ZERO, Optional.of(hardware));
    }

    private static double metric(Pipeline pipeline, String name) {
        return Double.parseDouble(pipeline.metrics.scrape().replaceFirst("(?s).*\n" + name + "\\{.*?} (\\S+).*", "$1"));
    }

    @Test
    void aFleetRunsAtItsEfficientSpeedAndCountsKwh() {
        try (Pipeline pipeline = on(new Fleet(1, Optional.of(CURVE), 2))) {
            pipeline.live("a", 15);
            pipeline.runTo(32);

            assertThat(pipeline.commands()).extracting(SpeedCommand::getSpeed).containsExactly(1.0, 0.5, 0.0);
            // Two machines, for three steps of 10 s.
            assertThat(metric(pipeline, "las_kwh_total")).isCloseTo(20 * (720 + 540 + 360) / 3.6e6, within(1e-12));
            assertThat(metric(pipeline, "las_race_kwh_total"))
                    .isCloseTo(20 * (1980 + 1170 + 360) / 3.6e6, within(1e-12));
        }
    }

    @Test
    void aPoolGetsWholeReplicasThroughARestartAndRetiresFromItsMinimum() {
        Pool pool = new Pool(0.5, Optional.empty(), 1, 50, Duration.ZERO);
        List<SpeedCommand> unbroken;
        try (Pipeline pipeline = on(pool)) {
            pipeline.live("a", 100);
            pipeline.runTo(400);
            unbroken = List.copyOf(pipeline.commands());
        }
        try (Pipeline pipeline = on(pool)) {
            pipeline.live("a", 100);
            pipeline.runTo(15);
            pipeline.restart(ADAPTIVE);
            pipeline.runTo(400);

            assertThat(pipeline.commands()).isEqualTo(unbroken);
        }
        assertThat(unbroken)
                .hasSizeBetween(12, 20)
                .allMatch(command -> command.getSpeed() == 0.5 * command.getReplicas());
        assertThat(unbroken.stream().limit(3).mapToDouble(SpeedCommand::getWork).sum())
                .isBetween(100.0, 110.0);
        assertThat(unbroken.get(unbroken.size() - 1).getReplicas()).isEqualTo(1);
    }
}
