package las.producer;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongConsumer;
import las.avro.JobArrival;
import las.avro.ReplayMark;
import las.core.BadInputException;
import las.core.Prediction;
import las.core.Series;
import las.traces.Trace;

/**
 * Publishes a trace in time order, as one arrival for each key and step, with its predictions in between.
 *
 * <p>Each arrival says how many predictions came before it, so the commands do not depend on which topic the scheduler
 * happens to read first.
 */
public final class Replay {
    /** In a quiet stretch, a heartbeat this often keeps one record from closing a great many steps. */
    private static final int STEPS_PER_HEARTBEAT = 500;

    private final Trace trace;
    private final Function<String, List<Prediction>> forecast;
    private final long id;
    private final long stepMillis;

    /** {@code forecast} gives each key's predictions, by issue time. {@code id} must be new for these keys. */
    public Replay(Trace trace, Function<String, List<Prediction>> forecast, long id) {
        this.trace = trace;
        this.forecast = forecast;
        this.id = id;
        stepMillis = trace.step().toMillis();
        Instant last = Instant.ofEpochMilli((trace.endStep() - 1) * stepMillis);
        if (last.isAfter(Instant.now())) {
            throw new BadInputException("the input runs until " + last
                    + ", and the scheduler refuses times in the future. Check --zone, or use `las backtest`.");
        }
    }

    /**
     * Sends everything and waits for the broker.
     *
     * @param speedup how many times faster than real time; infinite for full speed
     * @param progress takes the number of steps sent so far
     */
    public void send(Publisher publisher, double speedup, LongConsumer progress) throws InterruptedException {
        boolean paced = speedup < Double.POSITIVE_INFINITY;
        PriorityQueue<KeyReplay> keys = new PriorityQueue<>(
                Comparator.comparingLong((KeyReplay key) -> key.step).thenComparing(key -> key.key));
        trace.keys().forEach(key -> keys.add(new KeyReplay(key)));
        long firstStep = trace.firstStep();
        long started = System.nanoTime();
        while (!keys.isEmpty()) {
            KeyReplay key = keys.remove();
            long dueNanos =
                    (long) ((key.step - firstStep) * (double) trace.step().toNanos() / speedup);
            TimeUnit.NANOSECONDS.sleep(dueNanos - (System.nanoTime() - started));
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            progress.accept(key.step - firstStep + 1);
            key.sendStep(publisher);
            if (key.advance(paced ? 1 : STEPS_PER_HEARTBEAT)) {
                keys.add(key);
            }
        }
        publisher.flush();
    }

    private final class KeyReplay {
        final String key;
        final Series work;
        final List<Prediction> predictions;
        final SortedMap<Long, SortedMap<Integer, Double>> byDeadline;
        long step;
        int predictionsSent;

        KeyReplay(String key) {
            this.key = key;
            work = trace.work(key);
            predictions = forecast.apply(key);
            byDeadline = trace.hasOwnDeadlines() ? trace.byDeadline(key) : Collections.emptySortedMap();
            step = work.firstStep();
        }

        void sendStep(Publisher publisher) {
            boolean last = step == work.endStep() - 1;
            Instant start = Instant.ofEpochMilli(step * stepMillis);
            while (predictionsSent < predictions.size()
                    && (last || !predictions.get(predictionsSent).issuedAt().isAfter(start))) {
                publisher.send(key, predictions.get(predictionsSent++), trace.step(), id);
            }
            // The step's last moment lets this arrival close the step before it. It must not lie in the future.
            Instant end = start.plusMillis(stepMillis - 1);
            Instant time = end.isAfter(Instant.now()) ? start : end;
            Map<Integer, Double> works = byDeadline.containsKey(step) ? byDeadline.get(step) : Map.of(0, work.at(step));
            works.forEach((deadline, amount) -> publisher.send(
                    key, new JobArrival(time, amount, deadline == 0 ? null : deadline * stepMillis, mark(false))));
            if (last) {
                publisher.send(key, new JobArrival(time, 0.0, null, mark(true)));
            }
        }

        /** Moves to the next step that needs a record; false after the last. */
        boolean advance(int mostSteps) {
            long limit = Math.min(step + mostSteps, work.endStep() - 1);
            do {
                step++;
            } while (step < limit && work.at(step) == 0 && !byDeadline.containsKey(step));
            return step < work.endStep();
        }

        private ReplayMark mark(boolean last) {
            return new ReplayMark(id, stepMillis, (long) predictionsSent, last);
        }
    }
}
