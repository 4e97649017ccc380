package las.stream.service;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.stream.state.InputLog;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;

/** Asks the broker for the topics' ids once, and for offsets whenever they are wanted. */
final class BrokerInputLog implements InputLog {
    private final Cluster cluster;
    private final Map<String, TopicDescription> topics;

    BrokerInputLog(Cluster cluster) {
        this.cluster = cluster;
        topics = ask(
                "the ids of the input topics",
                admin -> admin.describeTopics(cluster.topics().inputs()).allTopicNames());
    }

    @Override
    public Uuid idOf(String topic) {
        return Objects.requireNonNull(topics.get(topic)).topicId();
    }

    @Override
    public Map<String, Long> committed(int partition) {
        String group = StreamSettings.applicationId(cluster);
        Map<String, Long> offsets = new HashMap<>();
        ask(
                        "the offsets of the group " + group,
                        admin -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
                .forEach((place, committed) -> {
                    if (place.partition() == partition && committed != null) {
                        offsets.put(place.topic(), committed.offset());
                    }
                });
        return offsets;
    }

    @Override
    public Map<String, Long> ends(int partition) {
        Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
        topics.keySet().forEach(topic -> wanted.put(new TopicPartition(topic, partition), OffsetSpec.latest()));
        Map<String, Long> offsets = new HashMap<>();
        ask("the ends of the input topics", admin -> admin.listOffsets(wanted).all())
                .forEach((place, end) -> offsets.put(place.topic(), end.offset()));
        return offsets;
    }

    private <T> T ask(String what, Function<Admin, KafkaFuture<T>> question) {
        try (Admin admin = cluster.admin()) {
            return question.apply(admin).get();
        } catch (ExecutionException e) {
            throw new ServiceException("cannot ask the broker for " + what + ": " + cluster.explain(e) + ".", e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
