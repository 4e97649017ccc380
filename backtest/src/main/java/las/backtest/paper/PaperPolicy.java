package las.backtest.paper;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import las.core.Backtest;
import las.core.ContinuousEnergy;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;

/**
 * One row of the paper's tables: a policy, run on single instances with D = 20.
 *
 * @param maxRegret empty for the default
 * @param paper the paper's figures for the row; empty for a policy that it does not have
 */
record PaperPolicy(PolicyKind kind, double epsilon, OptionalDouble maxRegret, List<Double> paper) {
    static final int DEADLINE = 20;

    /** The paper's algorithm knows that the instance ends. A stream learns it from a forecast of zeros. */
    private static final int TRAILING_ZEROS = 200;

    private static final double USUAL_EPSILON = Settings.builder().build().epsilon();

    /** What the tables say of the two rows of {@code adaptive}. */
    static final String ADAPTIVE_ROWS = " Each instance has a published forecast, so plain adaptive has max-regret=25.";

    static PaperPolicy of(PolicyKind kind, Double... paper) {
        return new PaperPolicy(kind, USUAL_EPSILON, OptionalDouble.empty(), List.of(paper));
    }

    static PaperPolicy las(double epsilon, Double... paper) {
        return new PaperPolicy(PolicyKind.LAS, epsilon, OptionalDouble.empty(), List.of(paper));
    }

    static PaperPolicy adaptive(double maxRegret) {
        return new PaperPolicy(PolicyKind.ADAPTIVE, USUAL_EPSILON, OptionalDouble.of(maxRegret), List.of());
    }

    String name() {
        return kind.id()
                + (kind == PolicyKind.LAS ? " epsilon=" + epsilon : "")
                + (maxRegret.isPresent() ? " max-regret=" + maxRegret.getAsDouble() : "");
    }

    /** The energy of the continuous schedule. Only LAS and BKP change speed within a step. Both series start at step 0. */
    double energy(Series work, Series forecast, double alpha) {
        Settings.Builder builder =
                Settings.builder().policy(kind).epsilon(epsilon).alpha(alpha).seasonal(false);
        maxRegret.ifPresent(builder::maxRegret);
        Settings settings = builder.build();
        Series padded = Series.of(0, Arrays.copyOf(forecast.toArray(), forecast.length() + TRAILING_ZEROS));
        return switch (kind) {
            case LAS -> ContinuousEnergy.las(settings, work, forecast);
            case BKP -> ContinuousEnergy.bkp(settings, work);
            default ->
                Backtest.run(settings, "", work, List.of(new Prediction(Instant.EPOCH, padded)))
                        .schedule()
                        .energy(alpha);
        };
    }
}
