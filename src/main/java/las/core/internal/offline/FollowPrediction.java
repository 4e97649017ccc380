package las.core.internal.offline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import las.core.Job;
import org.jspecify.annotations.Nullable;

/**
 * Follows a prediction of jobs blindly. A job that equals a predicted one runs when and as fast as it does in the
 * predicted optimum, and any other job runs evenly up to its deadline. It is optimal when the prediction is right.
 */
public final class FollowPrediction {
    /** Work that differs by this share is equal: a job is often a sum of rows, whose last digits follow their order. */
    private static final double ROUNDING = 1e-9;

    private static final Comparator<Job> BY_WINDOW_THEN_WORK = Comparator.comparingLong(Job::release)
            .thenComparingInt(Job::deadlineSteps)
            .thenComparingDouble(Job::work);

    private FollowPrediction() {}

    public static SpeedProfile schedule(Instance real, List<Job> predictedJobs) {
        Instance predicted = real.with(predictedJobs);
        Map<Job, Integer> expected = new HashMap<>();
        predicted.jobs().forEach(job -> expected.merge(job, 1, Integer::sum));
        NavigableMap<Job, Integer> unmatched = new TreeMap<>(BY_WINDOW_THEN_WORK);
        unmatched.putAll(expected);
        Map<Job, Double> came = new HashMap<>();
        List<Job> unforeseen = new ArrayList<>();
        for (Job job : real.jobs()) {
            Job match = take(unmatched, job);
            if (match == null) {
                unforeseen.add(job);
            } else {
                came.merge(match, job.work() / match.work(), Double::sum);
            }
        }
        SpeedProfile.Builder profile = real.profile();
        // Equal jobs cannot be told apart, so those that come share the runs of all that were predicted.
        predicted.serve(predicted.optimum(), (job, from, to, speed) -> {
            double share = came.getOrDefault(job, 0.0) / expected.getOrDefault(job, 1);
            if (share > 0) {
                profile.add(from, to, share * speed);
            }
        });
        for (Job job : unforeseen) {
            double release = real.release(job);
            profile.add(release, real.deadline(job), job.work() / (real.deadline(job) - release));
        }
        return profile.build();
    }

    /** Removes one predicted job that equals {@code job} from the counts, and returns it. */
    private static @Nullable Job take(NavigableMap<Job, Integer> counts, Job job) {
        Job match = counts.ceilingKey(new Job(job.release(), job.deadlineSteps(), job.work() * (1 - ROUNDING)));
        if (match == null
                || match.release() != job.release()
                || match.deadlineSteps() != job.deadlineSteps()
                || match.work() > job.work() * (1 + ROUNDING)) {
            return null;
        }
        counts.computeIfPresent(match, (unused, count) -> count == 1 ? null : count - 1);
        return match;
    }
}
