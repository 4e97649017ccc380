package las.core.internal.feedback;

import las.core.Job;

/** Work that is taken to have arrived evenly between two times, which may be the same. */
public record Batch(double work, int deadlineSteps, long fromMillis, long toMillis) {
    public static Batch overItsStep(Job job, long stepMillis) {
        long from = job.release() * stepMillis;
        return new Batch(job.work(), job.deadlineSteps(), from, from + stepMillis - 1);
    }
}
