package las.core.internal.offline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import las.core.Job;

/**
 * Follows a prediction of jobs blindly. A job that equals a predicted one runs when and as fast as it does in the
 * predicted optimum, and any other job runs evenly up to its deadline. It is optimal when the prediction is right.
 */
public final class FollowPrediction {
    private FollowPrediction() {}

    public static SpeedProfile schedule(Instance real, List<Job> predictedJobs) {
        Instance predicted = real.with(predictedJobs);
        Map<Job, Integer> expected = count(predicted.jobs());
        Map<Job, Integer> came = count(real.jobs());
        SpeedProfile.Builder profile = real.profile();
        // Equal jobs cannot be told apart, so those that come share the runs of all that were predicted.
        predicted.serve(predicted.optimum(), (job, from, to, speed) -> {
            double share = Math.min(1, (double) came.getOrDefault(job, 0) / expected.getOrDefault(job, 1));
            if (share > 0) {
                profile.add(from, to, share * speed);
            }
        });
        for (Job job : real.jobs()) {
            if (expected.merge(job, -1, Integer::sum) < 0) {
                double release = real.release(job);
                profile.add(release, real.deadline(job), job.work() / (real.deadline(job) - release));
            }
        }
        return profile.build();
    }

    private static Map<Job, Integer> count(List<Job> jobs) {
        Map<Job, Integer> counts = new HashMap<>();
        jobs.forEach(job -> counts.merge(job, 1, Integer::sum));
        return counts;
    }
}
