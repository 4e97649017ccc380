package las.backtest.study;

import java.util.List;
import java.util.Optional;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;

/** Hardware for the demo, which has none of the user's to go by. */
public final class MadeUpFleet {
    /** The machines that the trace's highest step fills. */
    private static final int MACHINES_AT_PEAK = 40;

    /** The fleet is this much larger than the least that can meet the deadlines. */
    private static final double HEADROOM = 1.25;

    private static final PowerCurve CURVE = new PowerCurve(
            List.of(
                    new Point("idle", 0, 30),
                    new Point("low", 40, 130),
                    new Point("medium", 60, 155),
                    new Point("high", 80, 185),
                    new Point("higher", 92, 230),
                    new Point("top", 100, 280)),
            List.of("The machines and their power curve are made up for this demo. For a real figure, pass your own"
                    + " with --capacity, --machines and --power."));

    private MadeUpFleet() {}

    /** A fleet for the first key of {@code study}, which must have some work. */
    public static Fleet sizedFor(Study study) {
        KeyStudy key = KeyStudy.of(study, study.trace().keys().get(0));
        double stepSeconds = (double) study.model().step().toSeconds();
        Fleet one = new Fleet(key.work().peak() / stepSeconds / MACHINES_AT_PEAK, Optional.of(CURVE), 1);
        return one.withMachines((int) one.machinesFor(HEADROOM * key.optimum().peak() / stepSeconds));
    }
}
