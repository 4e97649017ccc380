package las.traces.read;

import org.jspecify.annotations.Nullable;

/**
 * What a file says about the numbers of a series.
 *
 * @param name the column, field, metric or query; empty when there is none
 * @param declared what a unit or the format itself says that they mean
 * @param perMillis the time that a rate is given for, or 0 when no unit says
 * @param rowMillis the time that each row stands for, or 0 when only the rows' times can tell
 */
public record Measure(String name, @Nullable Values declared, long perMillis, Stamp stamp, long rowMillis) {
    /** What the time of a row means. */
    public enum Stamp {
        /** The start of a span if the rows are evenly spaced, and otherwise a moment. */
        UNKNOWN,

        /** The start of a span, as in CloudWatch. */
        START,

        /** The end of a span, as in Prometheus. */
        END
    }
}
