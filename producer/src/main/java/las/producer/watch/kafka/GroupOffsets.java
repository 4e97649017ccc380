package las.producer.watch.kafka;

import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import las.producer.Problems;
import las.producer.watch.Unmeasured;
import las.traces.text.Unreadable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Asks the brokers which partitions a group reads, and for their offsets. It needs only the right to describe. */
final class GroupOffsets implements StartingLag.TimeIndex, AutoCloseable {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final int MEMBERS_EVERY_MILLIS = 2000;

    /** Every record that is not in {@code partitions} came after {@code timeMillis}. */
    record Snapshot(long timeMillis, Map<TopicPartition, Offsets> partitions) {}

    private final Admin admin;
    private final String group;
    private final Set<String> namedTopics;
    private final InstantSource clock;
    private final Problems problems;

    /** Topics that were assigned to a member and have no commit. They are still the group's when no member is left. */
    private final Set<String> uncommittedTopics = new HashSet<>();

    private boolean exists;
    private long membersAtMillis;

    /** With no {@code namedTopics}, the topics are those that the group has commits for or was assigned. */
    GroupOffsets(Admin admin, String group, Set<String> namedTopics, InstantSource clock, Problems problems) {
        this.admin = admin;
        this.group = group;
        this.namedTopics = namedTopics;
        this.clock = clock;
        this.problems = problems;
    }

    /** Commits are read before ends, so a commit that lies past its end is really out of range. */
    Snapshot read() throws ExecutionException, InterruptedException, Unmeasured {
        Map<TopicPartition, Long> commits = commits();
        Map<TopicPartition, Uuid> ids = partitions(topics(commits.keySet()));
        long time = clock.millis();
        var endsAsked = ask(ids.keySet(), OffsetSpec.latest());
        var starts = ask(ids.keySet(), OffsetSpec.earliest()).get();
        var ends = endsAsked.get();
        Map<TopicPartition, Offsets> partitions = new HashMap<>();
        ids.forEach((partition, id) -> {
            long end = Objects.requireNonNull(ends.get(partition)).offset();
            long start = Objects.requireNonNull(starts.get(partition)).offset();
            partitions.put(
                    partition,
                    new Offsets(id, Math.min(start, end), end, commits.getOrDefault(partition, Offsets.NO_COMMIT)));
        });
        return new Snapshot(time, partitions);
    }

    @Override
    public Map<TopicPartition, ListOffsetsResultInfo> firstSince(Set<TopicPartition> partitions, long millis)
            throws ExecutionException, InterruptedException {
        return ask(partitions, OffsetSpec.forTimestamp(millis)).get();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private Map<TopicPartition, Long> commits() throws ExecutionException, InterruptedException {
        Map<TopicPartition, Long> commits = new HashMap<>();
        admin.listConsumerGroupOffsets(group, new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                .partitionsToOffsetAndMetadata()
                .get()
                .forEach((partition, commit) -> {
                    if (commit != null) {
                        commits.put(partition, commit.offset());
                    }
                });
        return commits;
    }

    private Set<String> topics(Set<TopicPartition> committed) throws ExecutionException, InterruptedException {
        if ((namedTopics.isEmpty() || committed.isEmpty())
                && Math.abs(clock.millis() - membersAtMillis) >= MEMBERS_EVERY_MILLIS) {
            readMembers();
            membersAtMillis = clock.millis();
        }
        exists |= !committed.isEmpty();
        if (!namedTopics.isEmpty()) {
            if (!exists) {
                problems.tell(
                        "group",
                        theGroup() + " does not exist yet, so it is measured as one with no commits. Check --group.");
            }
            return namedTopics;
        }
        Set<String> topics =
                committed.stream().map(TopicPartition::topic).collect(Collectors.toCollection(TreeSet::new));
        uncommittedTopics.removeAll(topics);
        topics.addAll(uncommittedTopics);
        return topics;
    }

    private void readMembers() throws ExecutionException, InterruptedException {
        try {
            var options = new DescribeConsumerGroupsOptions().timeoutMs(TIMEOUT_MILLIS);
            for (ConsumerGroupDescription found : admin.describeConsumerGroups(Set.of(group), options)
                    .all()
                    .get()
                    .values()) {
                // Brokers before Kafka 4 describe a group that they do not know as dead.
                exists = found.groupState() != GroupState.DEAD;
                found.members().stream()
                        .flatMap(member -> member.assignment().topicPartitions().stream())
                        .forEach(partition -> uncommittedTopics.add(partition.topic()));
            }
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof GroupIdNotFoundException)) {
                throw e;
            }
            exists = false;
        }
    }

    private Map<TopicPartition, Uuid> partitions(Set<String> topics)
            throws ExecutionException, InterruptedException, Unmeasured {
        Map<TopicPartition, Uuid> ids = new HashMap<>();
        var options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
        for (var asked : admin.describeTopics(topics, options).topicNameValues().entrySet()) {
            try {
                TopicDescription topic = asked.getValue().get();
                topic.partitions()
                        .forEach(one -> ids.put(new TopicPartition(topic.name(), one.partition()), topic.topicId()));
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
                if (!namedTopics.isEmpty()) {
                    throw new Unmeasured("The topic " + Unreadable.quote(asked.getKey())
                            + " does not exist. Create it, or check --topic.");
                }
            }
        }
        if (ids.isEmpty()) {
            throw new Unmeasured(theGroup()
                    + (exists ? " has no commit and no assignment" : " does not exist")
                    + ". Check --group, start a consumer, or name its topics with --topic.");
        }
        return ids;
    }

    private KafkaFuture<Map<TopicPartition, ListOffsetsResultInfo>> ask(
            Set<TopicPartition> partitions, OffsetSpec spec) {
        return admin.listOffsets(
                        partitions.stream().collect(Collectors.toMap(partition -> partition, unused -> spec)),
                        new ListOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                .all();
    }

    private String theGroup() {
        return "The group " + Unreadable.quote(group);
    }
}
