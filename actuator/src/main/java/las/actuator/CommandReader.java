package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.CodecFactory;
import las.schemas.PromptDecoder;
import las.schemas.Refusals;
import las.schemas.SchemaLookups;
import las.schemas.ServiceException;
import las.schemas.TopicSetup;
import las.schemas.Warnings;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** Reads committed speed commands from every partition. It starts at the oldest and stores no position. */
public final class CommandReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration FIRST_LOOK_BACK = Duration.ofSeconds(10);
    private static final Duration LONGEST_STEP = Duration.ofDays(1);
    private static final long MOST_RECALLED = 1_000_000;

    private final CommandDecoder decoder;
    private final Consumer<String, byte[]> consumer;
    private final List<TopicPartition> partitions;
    private final Set<String> keys;

    /** Reads the commands of {@code keys}, or of all keys when that is empty. */
    public CommandReader(Cluster cluster, Set<String> keys) {
        this.keys = Set.copyOf(keys);
        TopicSetup.forReader(cluster, cluster.topics().commands());
        Codec<SpeedCommand> codec = CodecFactory.commands(cluster).reader();
        decoder = new CommandDecoder(new PromptDecoder<>(codec, new SchemaLookups(cluster)), new Warnings());
        consumer = cluster.consumer(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                (int) POLL.toMillis(),
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                5_000));
        partitions = consumer.partitionsFor(codec.topic()).stream()
                .map(partition -> new TopicPartition(codec.topic(), partition.partition()))
                .toList();
        consumer.assign(partitions);
    }

    /** Waits a moment for more commands. Those of one key come in order, but for any whose schema is held up. */
    public List<SpeedCommand> poll() {
        List<ConsumerRecord<String, byte[]>> wanted = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : fetch()) {
            if (keys.isEmpty() || (record.key() != null && keys.contains(record.key()))) {
                wanted.add(record);
            }
        }
        return decoder.decode(wanted, System.currentTimeMillis());
    }

    /** Skips all that the topic holds now. */
    public void startAtEnd() {
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    /** Hands out the commands up to the present end of the topic, less those whose schema the registry does not give. */
    public void readToEnd(java.util.function.Consumer<SpeedCommand> commands) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())
                || decoder.awaited().stream().anyMatch(awaited -> !awaited.isFault())) {
            poll().forEach(commands);
        }
    }

    /** Throws if commands that were read have not been handed out, for want of their schema. */
    public void checkNoneWaits() {
        decoder.awaited().stream().findFirst().ifPresent(awaited -> {
            throw new ServiceException(
                    "the commands of schema " + awaited.schema() + " are left out: " + awaited.getMessage() + ".");
        });
    }

    /**
     * Skips history: returns each key's latest live command if it may still be valid, and goes on from the end. The step's
     * length is not known until a command is seen, so it looks back further and further.
     */
    public Collection<SpeedCommand> startAtCurrent(Instant now) {
        Map<String, SpeedCommand> latest = new HashMap<>();
        Duration needed = LONGEST_STEP;
        for (Duration back = FIRST_LOOK_BACK; ; back = back.multipliedBy(8)) {
            seek(now.minus(back));
            readToEnd(command -> {
                if (command.getReplayId() == null) {
                    latest.put(command.getKey(), command);
                }
            });
            for (SpeedCommand command : latest.values()) {
                needed = stepOf(command).orElse(needed);
            }
            if (back.compareTo(needed.plus(FIRST_LOOK_BACK.dividedBy(2))) >= 0) {
                return latest.values();
            }
        }
    }

    /**
     * Hands out the live commands from {@code since} to the present end, where it goes on from. So that a start stays
     * quick, it begins later if the topic holds more than {@link #MOST_RECALLED} records since then.
     *
     * @return false if it had to
     */
    boolean recall(Instant since, Instant now, java.util.function.Consumer<SpeedCommand> commands) {
        Duration back = Duration.between(since, now);
        while (seek(now.minus(back)) > MOST_RECALLED && back.compareTo(FIRST_LOOK_BACK) > 0) {
            back = back.dividedBy(2);
        }
        readToEnd(command -> {
            if (command.getReplayId() == null) {
                commands.accept(command);
            }
        });
        return back.equals(Duration.between(since, now));
    }

    /** The length of the command's step. One from a silent source is valid for no time, and tells it by its number. */
    static Optional<Duration> stepOf(SpeedCommand command) {
        long seconds = command.getSilentSource() == null
                ? Duration.between(command.getValidFrom(), command.getValidUntil())
                        .toSeconds()
                : command.getValidFrom().getEpochSecond() / Math.max(1, command.getStep() + 1);
        return seconds > 0
                ? Optional.of(Duration.ofSeconds(Math.min(seconds, LONGEST_STEP.toSeconds())))
                : Optional.empty();
    }

    private ConsumerRecords<String, byte[]> fetch() {
        try {
            return consumer.poll(POLL);
        } catch (TopicAuthorizationException e) {
            throw Refusals.of(AclOperation.READ, e);
        }
    }

    /** Returns how many records lie ahead. */
    private long seek(Instant time) {
        decoder.forget();
        // The ends are taken first, so that a command that is written meanwhile is not passed over.
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        var found = consumer.offsetsForTimes(partitions.stream()
                .collect(Collectors.toMap(partition -> partition, partition -> Math.max(0, time.toEpochMilli()))));
        ends.forEach((partition, end) -> {
            var first = found.get(partition);
            consumer.seek(partition, first == null ? end : first.offset());
        });
        return ends.entrySet().stream()
                .mapToLong(end -> end.getValue() - consumer.position(end.getKey()))
                .sum();
    }

    @Override
    public void close() {
        closeAtOnce(consumer);
    }

    /** It works on a thread that has been interrupted, and keeps the interrupt. */
    static void closeAtOnce(Consumer<?, ?> consumer) {
        boolean interrupted = Thread.interrupted();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
