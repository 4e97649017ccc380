package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class HardwareTest {
    private static PowerCurve curve(Point... points) {
        return new PowerCurve(List.of(points), List.of());
    }

    @Property(tries = 200, seed = "21")
    void theWattsAreThoseOfTheCheapestPairOfPoints(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Point> points = new ArrayList<>(List.of(new Point("", 10, 50), new Point("", 0, random.nextInt(20))));
        for (int left = random.nextInt(8); left > 0; left--) {
            points.add(new Point("", random.nextInt(1, 11), random.nextInt(20, 70)));
        }
        double speed = random.nextDouble(10);
        double cheapest = Double.POSITIVE_INFINITY;
        for (Point slow : points) {
            for (Point fast : points) {
                if (slow.speed() <= speed && speed < fast.speed()) {
                    double share = (speed - slow.speed()) / (fast.speed() - slow.speed());
                    cheapest = Math.min(cheapest, (1 - share) * slow.watts() + share * fast.watts());
                }
            }
        }

        assertThat(new PowerCurve(points, List.of()).watts(speed / 10)).isCloseTo(cheapest, within(1e-9));
    }

    @Test
    void ofEquallyEfficientPointsTheFastestCounts() {
        PowerCurve curve =
                curve(new Point("", 0, 10), new Point("a", 1, 20), new Point("b", 2, 30), new Point("c", 3, 70));

        assertThat(curve.corners()).extracting(Point::level).containsExactly("b", "c");
    }

    @Property(tries = 200, seed = "22")
    void adaptiveKeepsUpTheEfficientSpeedAndSoMissesNothingOnAFleetWithRoom(@ForAll long seed) {
        Series work = Cases.work(new SplittableRandom(seed), 120);
        double least = 1e-6 + Optimum.of(work, 8).peak();
        PowerCurve curve = curve(new Point("", 0, 10), new Point("", 80, 100), new Point("", 100, 200));
        Fleet fleet = new Fleet(least / 3600 / 4, Optional.of(curve), 5);
        Scheduler scheduler = new Scheduler(
                fleet.applyTo(Cases.settings(PolicyKind.ADAPTIVE, 8).build()), Cases.KEY);

        for (long step = 0; step < 128; step++) {
            Decision decision = scheduler.step(step, work.at(step));

            assertThat(decision.missed()).isZero();
            if (decision.backlog() > 0) {
                assertThat(decision.work()).isBetween(least * (1 - 1e-9), 1.25 * least * (1 + 1e-9));
            }
        }
    }
}
