package las.stream.roster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;

/** Asks the broker which instances are in a scheduler's consumer group. */
final class GroupMembers implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 30_000;

    private final Cluster cluster;
    private final Admin admin;

    GroupMembers(Cluster cluster) {
        this.cluster = cluster;
        admin = cluster.admin();
    }

    /** The ids of the instances; empty if the broker refuses Describe on the group. */
    Optional<Set<String>> of(String group) {
        try {
            var options = new DescribeConsumerGroupsOptions().timeoutMs(TIMEOUT_MILLIS);
            return Optional.of(admin.describeConsumerGroups(List.of(group), options).all().get().values().stream()
                    .flatMap(description -> description.members().stream())
                    .flatMap(member -> member.groupInstanceId().stream())
                    // Kafka Streams adds the number of each thread.
                    .map(id -> id.replaceFirst("-\\d+$", ""))
                    .collect(Collectors.toSet()));
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return Optional.of(Set.of());
            }
            if (e.getCause() instanceof AuthorizationException) {
                return Optional.empty();
            }
            throw new ServiceException("cannot ask the broker about the group " + group + ": " + cluster.explain(e)
                    + ". Check the broker's health.");
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
