package las.core.internal.feedback;

/** Work that is taken to have arrived evenly between two times, which may be the same. */
public record Batch(double work, int deadlineSteps, long fromMillis, long toMillis) {}
