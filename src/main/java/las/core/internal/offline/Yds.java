package las.core.internal.offline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The optimal speeds for jobs with any releases and deadlines: the schedule of Yao, Demers and Shenker.
 *
 * <p>Their algorithm removes one densest interval at a time, which is cubic. This one halves the problem instead. It
 * runs earliest-deadline-first at the mean speed. If no job misses, that speed is optimal. Otherwise the jobs that miss,
 * and all that ran in their way, fill exactly the time in which the optimum is faster than the mean; that time and the
 * rest are then solved apart. A round costs O(n log n).
 */
final class Yds {
    private static final double TOLERANCE = 1e-11;

    /** A job that may run in the slots from {@code from} up to {@code to}. */
    record Window(int from, int to, double work) {}

    /** Some slots of the whole time line, and jobs whose windows index into them, sorted by release. */
    private static final class Part {
        final int[] slots;
        final List<Window> jobs;

        Part(int[] slots, List<Window> jobs) {
            this.slots = slots;
            this.jobs = jobs;
        }

        /** Keeps {@code chosen} jobs and the slots whose flag equals {@code wanted}. */
        Part keep(List<Window> chosen, boolean[] flags, boolean wanted) {
            int[] before = new int[slots.length + 1];
            for (int i = 0; i < slots.length; i++) {
                before[i + 1] = before[i] + (flags[i] == wanted ? 1 : 0);
            }
            return new Part(
                    IntStream.range(0, slots.length)
                            .filter(i -> flags[i] == wanted)
                            .map(i -> slots[i])
                            .toArray(),
                    chosen.stream()
                            .map(job -> new Window(before[job.from()], before[job.to()], job.work()))
                            .toList());
        }

        Part withoutIdleSlots() {
            boolean[] used = new boolean[slots.length];
            int reach = 0;
            for (Window job : jobs) {
                for (reach = Math.max(reach, job.from()); reach < job.to(); reach++) {
                    used[reach] = true;
                }
            }
            return keep(jobs, used, true);
        }
    }

    private Yds() {}

    /** The speed in each slot between two of {@code times}. {@code jobs} are sorted by release. */
    static double[] speeds(double[] times, List<Window> jobs) {
        double[] speeds = new double[Math.max(0, times.length - 1)];
        Deque<Part> parts = new ArrayDeque<>(
                List.of(new Part(IntStream.range(0, speeds.length).toArray(), jobs)));
        while (!parts.isEmpty()) {
            Part part = parts.pop().withoutIdleSlots();
            double[] lengths = IntStream.of(part.slots)
                    .mapToDouble(i -> times[i + 1] - times[i])
                    .toArray();
            double mean = part.jobs.stream().mapToDouble(Window::work).sum()
                    / Arrays.stream(lengths).sum();
            boolean[] fast = fasterThan(mean, part.jobs, lengths);
            int[] slowBefore = new int[fast.length + 1];
            for (int i = 0; i < fast.length; i++) {
                slowBefore[i + 1] = slowBefore[i] + (fast[i] ? 0 : 1);
            }
            List<Window> inside = new ArrayList<>();
            List<Window> outside = new ArrayList<>();
            part.jobs.forEach(job -> (slowBefore[job.to()] == slowBefore[job.from()] ? inside : outside).add(job));
            if (inside.isEmpty() || outside.isEmpty()) {
                IntStream.of(part.slots).forEach(slot -> speeds[slot] = mean);
            } else {
                parts.push(part.keep(inside, fast, true));
                parts.push(part.keep(outside, fast, false));
            }
        }
        return speeds;
    }

    /** Marks the slots in which the optimum runs faster than {@code speed}. */
    private static boolean[] fasterThan(double speed, List<Window> jobs, double[] lengths) {
        double[] left = jobs.stream().mapToDouble(Window::work).toArray();
        // For each slot, the earliest release among the jobs that ran in it, and among those that missed at its end.
        int[] ranFrom = IntStream.range(0, lengths.length).toArray();
        int[] missedFrom = IntStream.rangeClosed(1, lengths.length).toArray();
        PriorityQueue<Integer> ready = new PriorityQueue<>(
                Comparator.comparingInt((Integer i) -> jobs.get(i).to()).thenComparingInt(i -> i));
        int next = 0;
        for (int slot = 0; slot < lengths.length; slot++) {
            while (next < jobs.size() && jobs.get(next).from() <= slot) {
                ready.add(next++);
            }
            // The margin keeps rounding from passing for a miss where the optimum runs at exactly this speed.
            double room = speed * (1 + TOLERANCE) * lengths[slot];
            while (room > 0 && !ready.isEmpty()) {
                int job = ready.element();
                double done = Math.min(room, left[job]);
                ranFrom[slot] = Math.min(ranFrom[slot], jobs.get(job).from());
                room -= done;
                left[job] -= done;
                if (left[job] == 0) {
                    ready.remove();
                }
            }
            while (!ready.isEmpty() && jobs.get(ready.element()).to() == slot + 1) {
                missedFrom[slot] =
                        Math.min(missedFrom[slot], jobs.get(ready.remove()).from());
            }
        }
        boolean[] fast = new boolean[lengths.length];
        int reach = lengths.length;
        for (int slot = lengths.length - 1; slot >= 0; slot--) {
            reach = Math.min(reach, missedFrom[slot]);
            fast[slot] = slot >= reach;
            if (fast[slot]) {
                reach = Math.min(reach, ranFrom[slot]);
            }
        }
        return fast;
    }
}
