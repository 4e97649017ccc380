package las.core.internal.offline;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import las.core.Job;

/** Jobs in continuous time, counted in steps since {@code origin}. Each has 1 − δ of the time to its deadline. */
public final class Instance {
    /** One job running alone at a constant speed. */
    interface Runs {
        void run(Job job, double from, double to, double speed);
    }

    private final List<Job> jobs;
    private final long origin;
    private final int steps;
    private final double delta;

    Instance(List<Job> jobs, long origin, int steps, double delta) {
        this.jobs = jobs.stream()
                .filter(job -> job.work() > 0)
                .sorted(Comparator.comparingLong(Job::release))
                .toList();
        this.origin = origin;
        this.steps = steps;
        this.delta = delta;
    }

    /** Other jobs on the same time axis, shrunk alike. */
    Instance with(List<Job> others) {
        return new Instance(others, origin, steps, delta);
    }

    /** The jobs that have work, by release. */
    List<Job> jobs() {
        return jobs;
    }

    double release(Job job) {
        return (double) (job.release() - origin);
    }

    double deadline(Job job) {
        return release(job) + (1 - delta) * job.deadlineSteps();
    }

    SpeedProfile.Builder profile() {
        return new SpeedProfile.Builder(steps);
    }

    public SpeedProfile optimum() {
        double[] times = jobs.stream()
                .flatMapToDouble(job -> DoubleStream.of(release(job), deadline(job)))
                .sorted()
                .distinct()
                .toArray();
        List<Yds.Window> windows = jobs.stream()
                .map(job -> new Yds.Window(
                        Arrays.binarySearch(times, release(job)),
                        Arrays.binarySearch(times, deadline(job)),
                        job.work()))
                .toList();
        return new SpeedProfile(steps, times, Yds.speeds(times, windows));
    }

    /** Runs the jobs at the speeds of {@code profile}, earliest deadline first. No run crosses the edge of a step. */
    void serve(SpeedProfile profile, Runs runs) {
        double[] left = jobs.stream().mapToDouble(Job::work).toArray();
        PriorityQueue<Integer> ready = new PriorityQueue<>(
                Comparator.comparingDouble((Integer i) -> deadline(jobs.get(i))).thenComparingInt(i -> i));
        int next = 0;
        for (int slot = 0; slot < profile.slots(); slot++) {
            double speed = profile.speed(slot);
            double now = profile.start(slot);
            double end = profile.start(slot + 1);
            while (speed > 0 && now < end) {
                while (next < jobs.size() && release(jobs.get(next)) <= now) {
                    ready.add(next++);
                }
                // A job that is still here at its deadline holds only rounding error.
                while (!ready.isEmpty() && deadline(jobs.get(ready.element())) <= now) {
                    ready.remove();
                }
                double until = Math.min(end, Math.floor(now) + 1);
                if (!ready.isEmpty()) {
                    int job = ready.element();
                    double finish = now + left[job] / speed;
                    until = Math.min(Math.min(until, finish), deadline(jobs.get(job)));
                    if (until > now) {
                        runs.run(jobs.get(job), now, until, speed);
                    }
                    left[job] -= (until - now) * speed;
                    if (until >= finish || left[job] <= 0) {
                        ready.remove();
                    }
                }
                now = until;
            }
        }
    }
}
