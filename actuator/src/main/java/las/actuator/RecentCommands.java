package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.CodecFactory;
import las.schemas.PromptDecoder;
import las.schemas.SchemaAwaited;
import las.schemas.SchemaLookups;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the newest live commands, however old they are, without reading the whole topic.
 *
 * <p>Every live key gets a command each step. So each partition is read back from its own newest live command, for two steps
 * and for as long as that turns up new keys. While the topic is quiet it goes back further, to the keys whose commands have
 * lately stopped.
 */
public final class RecentCommands implements AutoCloseable {
    /** No look reads more offsets than this. */
    public static final long MOST_OFFSETS = 5_000_000;

    /** How late the next command may be before a key counts as having none: an actuator's usual patience. */
    private static final Duration DELIVERY = Duration.ofSeconds(5);

    // The further look back: for this long, or this many steps if that is longer, within this many offsets.
    private static final Duration LATELY = Duration.ofMinutes(5);
    private static final int LATELY_STEPS = 10;
    private static final long CHEAP_OFFSETS = 200_000;

    private static final long OFFSETS_FOR_A_NAMED_KEY = 1_000_000;

    /** A key's newest command, and where and when it was written. */
    public record Newest(SpeedCommand command, int partition, long sentMillis) {}

    /**
     * What one look found.
     *
     * @param whole false if it ended at {@link #MOST_OFFSETS}, so that keys may be missing
     * @param unreadable how many records could not be decoded
     * @param registryFault why records were left out whose schema the registry does not give, if any were
     */
    public record Found(Map<String, Newest> byKey, boolean whole, int unreadable, Optional<String> registryFault) {}

    private final PromptDecoder<SpeedCommand> codec;
    private final BackwardReader reader;
    private int unreadable;
    private @Nullable SchemaAwaited awaited;

    /** It creates no topic and registers no schema. */
    public RecentCommands(Cluster cluster) {
        codec = new PromptDecoder<>(CodecFactory.commands(cluster).reader(), new SchemaLookups(cluster));
        reader = new BackwardReader(cluster);
    }

    /** The length of the command's step. */
    public static Duration stepOf(SpeedCommand command) {
        return CommandReader.stepOf(command).orElse(Duration.ofSeconds(1));
    }

    /** Whether the command after this one should have come by {@code now}. */
    public static boolean isPast(SpeedCommand command, Instant now) {
        return now.isAfter(command.getValidFrom().plus(stepOf(command)).plus(DELIVERY));
    }

    /** Looks through the topic's {@code partitions}, and further back while one of the {@code named} keys is missing. */
    public Found newest(int partitions, Set<String> named) {
        unreadable = 0;
        awaited = null;
        Map<String, Newest> byKey = new HashMap<>();
        Map<TopicPartition, Newest> last = new HashMap<>();
        List<TopicPartition> all =
                IntStream.range(0, partitions).mapToObj(this::partition).toList();
        boolean whole = reader.read(all, MOST_OFFSETS, (partition, chunk, offsets) -> {
            int before = byKey.size();
            for (ConsumerRecord<String, byte[]> record : chunk) {
                Newest known = byKey.get(record.key());
                // A key is in two partitions only when their number has been raised.
                if (known == null
                        || (known.partition() != record.partition() && known.sentMillis() < record.timestamp())) {
                    live(record).ifPresent(command -> {
                        Newest found = new Newest(command, record.partition(), record.timestamp());
                        byKey.put(command.getKey(), found);
                        last.putIfAbsent(partition, found);
                    });
                }
            }
            Newest newest = last.get(partition);
            if (newest == null || chunk.isEmpty() || byKey.size() > before) {
                return true;
            }
            Duration covered = Duration.ofMillis(
                    newest.sentMillis() - chunk.get(chunk.size() - 1).timestamp());
            return wantsMore(covered, stepOf(newest.command()), offsets)
                    || (offsets < OFFSETS_FOR_A_NAMED_KEY && !byKey.keySet().containsAll(named));
        });
        return new Found(byKey, whole, unreadable, Optional.ofNullable(awaited).map(SchemaAwaited::getMessage));
    }

    private static boolean wantsMore(Duration covered, Duration step, long offsets) {
        Duration wanted = offsets < CHEAP_OFFSETS
                ? Collections.max(List.of(LATELY, step.multipliedBy(LATELY_STEPS)))
                : step.multipliedBy(2);
        return covered.compareTo(wanted) < 0;
    }

    /** Up to {@code steps} commands of one key, oldest first. There are fewer where many keys share its partition. */
    public List<SpeedCommand> history(Newest newest, int steps) {
        String key = newest.command().getKey();
        Instant since =
                newest.command().getValidFrom().minus(stepOf(newest.command()).multipliedBy(steps - 1L));
        List<SpeedCommand> commands = new ArrayList<>();
        var unused = reader.read(List.of(partition(newest.partition())), CHEAP_OFFSETS, (partition, chunk, offsets) -> {
            chunk.stream()
                    .filter(record -> key.equals(record.key()))
                    .flatMap(record -> live(record).stream())
                    .filter(command -> !command.getValidFrom().isBefore(since))
                    .forEach(commands::add);
            return chunk.isEmpty() || chunk.get(chunk.size() - 1).timestamp() >= since.toEpochMilli();
        });
        Collections.reverse(commands);
        return commands;
    }

    private TopicPartition partition(int number) {
        return new TopicPartition(codec.topic(), number);
    }

    private Optional<SpeedCommand> live(ConsumerRecord<String, byte[]> record) {
        try {
            return Optional.of(codec.decode(record.value(), record.headers(), System.currentTimeMillis()))
                    .filter(command -> command.getReplayId() == null);
        } catch (SchemaAwaited e) {
            awaited = e;
            return Optional.empty();
        } catch (SerializationException e) {
            unreadable++;
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
