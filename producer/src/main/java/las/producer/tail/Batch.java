package las.producer.tail;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import las.avro.JobArrival;
import las.traces.read.Requests;

/** Adds up requests by key, second and deadline. Steps are whole seconds, so that changes no command. */
final class Batch implements Requests {
    private record Group(String key, long second, long deadlineMillis) {}

    private final Map<Group, Double> work = new LinkedHashMap<>();
    private long requests;

    @Override
    public void add(String key, long timeMillis, double amount, long deadlineMillis, long line) {
        work.merge(new Group(key, Math.floorDiv(timeMillis, 1000), deadlineMillis), amount, Double::sum);
        requests++;
    }

    /** How many were ever added. */
    long requests() {
        return requests;
    }

    boolean isEmpty() {
        return work.isEmpty();
    }

    /** The key of each group, so a key can come more than once. */
    List<String> keys() {
        return work.keySet().stream().map(Group::key).toList();
    }

    /** Hands out one arrival for each group, and empties the batch. */
    void drain(BiConsumer<String, JobArrival> arrivals) {
        work.forEach((group, amount) -> arrivals.accept(
                group.key(),
                new JobArrival(
                        Instant.ofEpochSecond(group.second()),
                        amount,
                        group.deadlineMillis() == NO_DEADLINE ? null : group.deadlineMillis(),
                        null)));
        work.clear();
    }
}
