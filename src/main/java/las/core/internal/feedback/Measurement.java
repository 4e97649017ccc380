package las.core.internal.feedback;

import java.util.List;

/**
 * The work that really waited at one time.
 *
 * @param ages parts of the depth whose time of arrival is known, oldest first
 */
public record Measurement(long timeMillis, double depth, List<Age> ages) {
    public record Age(long sinceMillis, double work) {}
}
