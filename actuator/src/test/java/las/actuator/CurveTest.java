package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import las.core.internal.hardware.CurveLevels;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;
import org.junit.jupiter.api.Test;

class CurveTest {
    private static final OptionalDouble ANY = OptionalDouble.empty();

    /** Two machines of 50 a second. The first row is below the efficient one, and the third above the hull. */
    private static Fleet fleet(String... levels) {
        List<Point> points = List.of(
                new Point("0", 0, 0),
                new Point(levels[0], 3, 100),
                new Point(levels[1], 6, 120),
                new Point(levels[2], 8, 240),
                new Point(levels[3], 10, 250));
        return new Fleet(50, Optional.of(new PowerCurve(points, List.of())), 2);
    }

    private static void follow(CurveLevels curve, Target target, double... speeds) throws InterruptedException {
        Actuator actuator = new Actuator(
                new Actuator.Options(Set.of(), curve.speeds(), curve.speeds().max(), Duration.ofSeconds(2)), target);
        for (int step = 0; step < speeds.length; step++) {
            actuator.step(List.of(Commands.of("a", step, speeds[step])), Commands.start(step));
        }
    }

    @Test
    void onlyLevelsOnTheHullFromTheEfficientOneUpAreSet() throws InterruptedException {
        CurveLevels curve = new CurveLevels(fleet("100", "175", "250", "300"), ANY, ANY);
        List<Double> levels = new ArrayList<>();

        follow(curve, new CurveTarget(curve, setting -> levels.add(setting.level())), 0, 10, 60, 61, 79, 100, 30);

        assertThat(levels).containsExactly(175.0, 175.0, 175.0, 300.0, 300.0, 300.0, 175.0);
    }

    @Test
    void aProgramGetsTheRowsOwnLevel() throws InterruptedException {
        CurveLevels curve = new CurveLevels(fleet("P8", "P5", "P2", "P0"), ANY, ANY);
        StringWriter out = new StringWriter();

        follow(
                curve,
                new ExecTarget(List.of("true"), Duration.ofSeconds(1), new PrintWriter(out), curve::levelAt),
                5,
                90);

        assertThat(Pattern.compile("LAS_LEVEL=(\\w+)")
                        .matcher(out.toString())
                        .results()
                        .map(found -> found.group(1)))
                .containsExactly("P5", "P0");
    }

    @Test
    void boundsAndTheFallbackCountInTheRowsLevels() {
        Fleet fleet = fleet("100", "175", "250", "300");

        assertThat(new CurveLevels(fleet, ANY, OptionalDouble.of(280)).speeds().table())
                .containsExactly(60.0);
        assertThat(new CurveLevels(fleet, ANY, ANY).speedAtLeast(200)).isEqualTo(100);
        assertThatThrownBy(() -> new CurveLevels(fleet, ANY, OptionalDouble.of(150)))
                .hasMessageContaining("worth using are 175, 300");
    }
}
