package las.schemas;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;

/** Words a broker's refusal so that it names the operation and the resource, as an ACL does. Internal. */
public final class Refusals {
    private Refusals() {}

    /** For a right that was taken away while the client ran. */
    public static ServiceException of(AclOperation operation, TopicAuthorizationException refusal) {
        return of(operation, String.join(", ", new TreeSet<>(refusal.unauthorizedTopics())));
    }

    public static ServiceException of(AclOperation operation, String topic) {
        return new ServiceException(ofTopic(topic, List.of(operation)));
    }

    /** The refusal behind a scheduler's failure, if it is of a right that shows only once the scheduler runs. */
    public static Optional<ServiceException> ofScheduler(Throwable failure, String applicationId) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .flatMap(cause -> cause instanceof GroupAuthorizationException
                        ? Stream.of("Read on the group " + applicationId)
                        : cause instanceof TransactionalIdAuthorizationException
                                ? Stream.of("Write on the transactional ids that start with " + applicationId + "-")
                                : Stream.empty())
                .findFirst()
                .map(right -> new ServiceException(refuses(right), failure));
    }

    public static ServiceException ofGroup(String group) {
        return new ServiceException(refuses("Read on the group " + group));
    }

    public static ServiceException ofReading(String topic) {
        return new ServiceException(ofTopic(topic, List.of(AclOperation.READ)));
    }

    static String ofTopic(String topic, List<AclOperation> operations) {
        return refuses(names(operations) + " on the topic " + topic);
    }

    /** A client of ours only reads and writes. */
    static String names(List<AclOperation> operations) {
        return operations.stream()
                .map(operation -> operation == AclOperation.READ ? "Read" : "Write")
                .collect(Collectors.joining(" and "));
    }

    private static String refuses(String right) {
        return "the broker refuses " + right + ". Grant that to this client's user.";
    }
}
