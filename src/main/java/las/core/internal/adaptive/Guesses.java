package las.core.internal.adaptive;

import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Eight simple ways to guess the work of the coming steps, from what was known at one moment.
 *
 * <p>Three carry on the recent level of work and three rescale the forecast to it. Within each three, one takes the slow
 * mean, one takes the latest steps for a burst that fades, and one takes them for a new level that lasts. The seventh is
 * the forecast as given, and the last expects nothing, which is what OA does.
 */
final class Guesses {
    static final int COUNT = 8;

    /** How much each guess is believed before there is any evidence. */
    static double[] prior() {
        return new double[] {
            0.25, // the slow level
            1.5, // the latest level, as a burst that fades
            8, // the latest level, as one that lasts
            4, // the forecast, at its slow ratio to the real work
            1.5, // the forecast, at the latest ratio as a burst that fades
            2.5, // the forecast, at the latest ratio as one that lasts
            5, // the forecast as given
            8 // nothing more
        };
    }

    private final double slowLevel;
    private final double slowRatio;
    private final double burstFade;
    private final double levelFade;

    // How far the latest steps lie from the slow means, and how much of that each way of fading has left.
    private final double levelGap;
    private final double ratioGap;
    private double burstLeft = 1;
    private double levelLeft = 1;

    Guesses(Fades fades, double slowLevel, double fastLevel, double slowRatio, double fastRatio) {
        this.slowLevel = slowLevel;
        this.slowRatio = slowRatio;
        levelGap = fastLevel - slowLevel;
        ratioGap = fastRatio - slowRatio;
        burstFade = fades.burst();
        levelFade = fades.level();
    }

    /** The share of a gap that is left after each step. */
    record Fades(double burst, double level) {}

    /** Writes the guesses for the next step, whose forecast is {@code forecast} or NaN. */
    void next(double forecast, double[] into) {
        burstLeft *= burstFade;
        levelLeft *= levelFade;
        boolean known = !Double.isNaN(forecast);
        into[0] = slowLevel;
        into[1] = slowLevel + levelGap * burstLeft;
        into[2] = slowLevel + levelGap * levelLeft;
        into[3] = known ? forecast * slowRatio : into[0];
        into[4] = known ? forecast * (slowRatio + ratioGap * burstLeft) : into[1];
        into[5] = known ? forecast * (slowRatio + ratioGap * levelLeft) : into[2];
        into[6] = known ? forecast : into[1];
        into[7] = 0;
    }

    /**
     * Replaces the forecast of each step from index 1 on by the running sum of the guesses, mixed by {@code weights}. It
     * equals mixing what {@link #next} gives, with the terms gathered so that each step costs a few operations.
     */
    void accumulate(double[] weights, double[] forecast) {
        double level = (weights[0] + weights[1] + weights[2]) * slowLevel;
        double ratio = (weights[3] + weights[4] + weights[5]) * slowRatio + weights[6];
        double standIn = (weights[3] + weights[4] + weights[5] + weights[6]) * slowLevel;
        double burst = burstLeft;
        double lasting = levelLeft;
        double sum = 0;
        for (int lead = 1; lead < forecast.length; lead++) {
            burst *= burstFade;
            lasting *= levelFade;
            double fromForecast = Double.isNaN(forecast[lead])
                    ? standIn + levelGap * ((weights[4] + weights[6]) * burst + weights[5] * lasting)
                    : forecast[lead] * (ratio + ratioGap * (weights[4] * burst + weights[5] * lasting));
            sum += level + levelGap * (weights[1] * burst + weights[2] * lasting) + fromForecast;
            forecast[lead] = sum;
        }
    }

    void save(StateWriter out) {
        out.putDouble(slowLevel).putDouble(slowRatio).putDouble(levelGap).putDouble(ratioGap);
        out.putDouble(burstLeft).putDouble(levelLeft);
    }

    Guesses(Fades fades, StateReader in) {
        slowLevel = in.getDouble();
        slowRatio = in.getDouble();
        levelGap = in.getDouble();
        ratioGap = in.getDouble();
        burstLeft = in.getDouble();
        levelLeft = in.getDouble();
        burstFade = fades.burst();
        levelFade = fades.level();
    }
}
