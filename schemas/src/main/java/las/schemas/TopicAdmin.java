package las.schemas;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Asks the broker about topics by name. A refusal is an answer here; a broker that is away is an error. */
final class TopicAdmin implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 6_000;

    /** A topic that is in neither is missing. The broker does not say whether a {@code hidden} one exists. */
    record View(Map<String, TopicDescription> found, Set<String> hidden) {
        boolean isMissing(String topic) {
            return !found.containsKey(topic) && !hidden.contains(topic);
        }
    }

    /** A topic that is in neither could not be asked about for some other reason. */
    record Settings(Map<String, Config> found, Set<String> refused) {}

    private final Cluster cluster;
    private final Admin admin;

    TopicAdmin(Cluster cluster) {
        this.cluster = cluster;
        admin = cluster.admin();
    }

    View describe(Collection<String> names) {
        View view = new View(new HashMap<>(), new HashSet<>());
        DescribeTopicsOptions options =
                new DescribeTopicsOptions().includeAuthorizedOperations(true).timeoutMs(TIMEOUT_MILLIS);
        admin.describeTopics(names, options).topicNameValues().forEach((name, answer) -> {
            try {
                view.found().put(name, await(answer));
            } catch (ExecutionException e) {
                if (e.getCause() instanceof AuthorizationException) {
                    view.hidden().add(name);
                } else if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw failed(e);
                }
            }
        });
        return view;
    }

    /** Returns why the broker will not create {@code topic}. It is no refusal that another client was first. */
    Optional<Throwable> create(NewTopic topic, boolean onlyAsk) {
        try {
            await(admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(onlyAsk))
                    .all());
            return Optional.empty();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TimeoutException) {
                throw failed(e);
            }
            return Optional.ofNullable(e.getCause()).filter(cause -> !(cause instanceof TopicExistsException));
        }
    }

    Settings settings(Collection<String> names) {
        Settings settings = new Settings(new HashMap<>(), new HashSet<>());
        List<ConfigResource> topics = names.stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList();
        admin.describeConfigs(topics, new DescribeConfigsOptions().timeoutMs(TIMEOUT_MILLIS))
                .values()
                .forEach((topic, answer) -> {
                    try {
                        settings.found().put(topic.name(), await(answer));
                    } catch (ExecutionException e) {
                        if (e.getCause() instanceof AuthorizationException) {
                            settings.refused().add(topic.name());
                        }
                    }
                });
        return settings;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static <T> T await(KafkaFuture<T> answer) throws ExecutionException {
        try {
            return answer.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private ServiceException failed(ExecutionException failure) {
        if (failure.getCause() instanceof TimeoutException) {
            return new ServiceException("cannot reach a Kafka broker at " + cluster.bootstrapServer()
                    + ". Start one with `las dev`, or set --bootstrap-server.");
        }
        return new ServiceException("cannot set up the topics "
                + cluster.topics().prefix() + ".* at "
                + cluster.bootstrapServer() + ": " + cluster.explain(failure) + ". Check the --kafka settings"
                + (failure.getCause() instanceof AuthenticationException ? "." : ", or create the topics."));
    }
}
