package las.core.internal.forecast;

/** What is expected of the current step and those after it. */
public interface Forecast {
    /** Writes the expected work of {@code step}, the current one, and those after it. NaN stands for unknown. */
    void fill(long step, double[] into);

    /** How many steps in a row, from {@code step}, prediction updates cover, up to {@link Prediction#MAX_STEPS}. */
    int published(long step);

    /** Whether a prediction update has been issued that covers the current step or a later one. */
    boolean hasUpdate();
}
