package las.schemas;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import las.schemas.TopicAdmin.View;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;

/**
 * Makes the topics ready for one client. Internal.
 *
 * <p>It creates each missing topic that the client may see and create. Only a topic that the client itself uses can stop
 * it: by being missing, forbidden, partitioned unlike the other input topics, or set up to lose records.
 */
public final class TopicSetup implements AutoCloseable {
    /** The largest record that the scheduler writes to a topic of its own. */
    public static final int MAX_RECORD_BYTES = 8 << 20;

    private static final int DEFAULT_PARTITIONS = 4;
    private static final int SETTLE_TRIES = 100;
    private static final int SETTLE_PAUSE_MILLIS = 100;

    private final Cluster cluster;
    private final Topics topics;
    private final TopicSettings settings;
    private final TopicAdmin admin;

    /** Why each topic that stays missing could not be created. */
    private final Map<String, Throwable> uncreated = new HashMap<>();

    private TopicSetup(Cluster cluster) {
        this.cluster = cluster;
        topics = cluster.topics();
        settings = new TopicSettings(topics);
        admin = new TopicAdmin(cluster);
    }

    /** What a client can read of a topic: no partitions if it is missing, or if the broker has {@code refused}. */
    public record Access(int partitions, boolean refused) {}

    /** For a topic that the client can do without. It creates nothing. */
    public static Access access(Cluster cluster, String topic) {
        try (TopicSetup setup = new TopicSetup(cluster)) {
            View view = setup.admin.describe(List.of(topic));
            TopicDescription found = view.found().get(topic);
            return found == null || !refused(found, List.of(AclOperation.READ)).isEmpty()
                    ? new Access(0, !view.isMissing(topic))
                    : new Access(found.partitions().size(), false);
        }
    }

    public static void forReader(Cluster cluster, String topic) {
        try (TopicSetup setup = new TopicSetup(cluster)) {
            setup.require(Needs.ofReader(topic), OptionalInt.empty());
        }
    }

    public static void forWriter(Cluster cluster, Collection<String> topics) {
        try (TopicSetup setup = new TopicSetup(cluster)) {
            setup.require(Needs.ofWriter(topics), OptionalInt.empty());
            setup.settings.refuseLosses(setup.admin.settings(topics));
        }
    }

    /** Returns the partitions of each input topic. Kafka Streams itself creates a {@code changelog} that is missing. */
    public static int forScheduler(Cluster cluster, OptionalInt wanted, String changelog) {
        try (TopicSetup setup = new TopicSetup(cluster)) {
            Needs needs = Needs.ofScheduler(cluster.topics());
            int partitions = setup.require(needs, wanted);
            setup.requireChangelog(changelog, partitions);
            TopicAdmin.Settings found = setup.admin.settings(
                    Stream.concat(needs.topics().stream(), Stream.of(changelog)).toList());
            setup.settings.refuseLosses(found);
            setup.settings.warnOfRisks(found);
            return partitions;
        }
    }

    /** A user's program does not say what it uses, so the topics that it may see are taken for its own. */
    static int forProgram(Cluster cluster, OptionalInt wanted) {
        try (TopicSetup setup = new TopicSetup(cluster)) {
            List<String> names = new ArrayList<>(setup.all());
            names.removeAll(List.of(
                    cluster.topics().queueReports(),
                    cluster.topics().settings(),
                    cluster.topics().keySettings()));
            View view = setup.settle(names, wanted);
            if (view.hidden().containsAll(setup.all())) {
                throw new ServiceException("the broker refuses Describe on each of the topics " + setup.all()
                        + ". Grant Read or Write on those that this program uses.");
            }
            int partitions = setup.partitions(view, names, wanted);
            refuse(names.stream().filter(view::isMissing).map(name -> setup.notCreated(name, partitions)));
            return setup.inputs(view).isEmpty() ? setup.firstCount(view).orElse(partitions) : partitions;
        }
    }

    @Override
    public void close() {
        admin.close();
    }

    /** In the order of creation. */
    private List<String> all() {
        return Stream.concat(
                        topics.inputs().stream(), Stream.of(topics.commands(), topics.deadLetters(), topics.settings()))
                .toList();
    }

    private int require(Needs needs, OptionalInt wanted) {
        View view = settle(needs.topics(), wanted);
        int partitions = partitions(view, needs.topics(), wanted);
        refuse(needs.topics().stream().flatMap(name -> obstacle(view, name, needs.on(name), partitions).stream()));
        return partitions;
    }

    private void requireChangelog(String name, int partitions) {
        View view = admin.describe(List.of(name));
        TopicDescription found = view.found().get(name);
        if (view.isMissing(name)) {
            // Any other objection may be to the replication, which Kafka Streams sets in its own way.
            Optional<Throwable> refusal =
                    admin.create(newTopic(name, partitions), true).filter(AuthorizationException.class::isInstance);
            if (refusal.isEmpty()) {
                return;
            }
            uncreated.put(name, refusal.get());
        } else if (found != null && found.partitions().size() != partitions) {
            throw new ServiceException(
                    "the topic " + name + " has " + found.partitions().size() + " partitions, and the input topics "
                            + partitions + ". If it is empty, create it again with " + partitions
                            + "; otherwise start new topics with --topic-prefix.");
        }
        refuse(obstacle(view, name, List.of(AclOperation.READ, AclOperation.WRITE), partitions).stream());
    }

    /** Returns the topics as they are once each one exists, is hidden or cannot be created. */
    private View settle(List<String> own, OptionalInt wanted) {
        // Another process may be creating the same topics, and a broker learns of a new one a moment later.
        String last = "";
        for (int tries = 0; tries < SETTLE_TRIES; tries++) {
            View view = admin.describe(all());
            int partitions = partitions(view, own, wanted);
            Optional<String> missing = all().stream()
                    .filter(name -> view.isMissing(name) && !uncreated.containsKey(name))
                    .findFirst();
            if (missing.isEmpty()) {
                return view;
            }
            // One at a time and in order: whoever creates the first topic settles the count for the rest.
            String name = missing.get();
            if (name.equals(last)) {
                pause();
            }
            admin.create(newTopic(name, partitions), false).ifPresent(cause -> uncreated.put(name, cause));
            last = name;
        }
        throw new ServiceException("the topics " + all() + " did not all appear. Check the broker's health.");
    }

    /** The partitions that the input topics have or will get. Those among {@code own} must agree. */
    private int partitions(View view, List<String> own, OptionalInt wanted) {
        Map<String, Integer> inputs = inputs(view);
        int partitions = inputs.values().stream().findFirst().orElse(wanted.orElse(DEFAULT_PARTITIONS));
        if (own.stream().anyMatch(name -> inputs.getOrDefault(name, partitions) != partitions)) {
            throw new ServiceException("the input topics differ in partitions, " + inputs
                    + ", so a key's records would not meet. Give them the same number.");
        }
        if (partitions != wanted.orElse(partitions)) {
            throw new ServiceException("--partitions is " + wanted.getAsInt() + ", but " + inputs.keySet() + " have "
                    + partitions + ". Leave it out, or start new topics with --topic-prefix.");
        }
        return partitions;
    }

    /** The partitions of each input topic that can be seen. The arrivals come first. */
    private Map<String, Integer> inputs(View view) {
        Map<String, Integer> inputs = new TreeMap<>();
        view.found()
                .forEach((name, topic) -> inputs.put(name, topic.partitions().size()));
        inputs.keySet().retainAll(topics.inputs());
        return inputs;
    }

    private Optional<Integer> firstCount(View view) {
        return all().stream()
                .flatMap(name -> Stream.ofNullable(view.found().get(name)))
                .map(topic -> topic.partitions().size())
                .findFirst();
    }

    /** What keeps the client from doing {@code operations} on the topic, and the way out. */
    private Optional<String> obstacle(View view, String name, List<AclOperation> operations, int partitions) {
        TopicDescription topic = view.found().get(name);
        if (topic == null) {
            return Optional.of(
                    view.isMissing(name)
                            ? notCreated(name, partitions) + " This client needs " + Refusals.names(operations)
                                    + " on it."
                            : Refusals.ofTopic(name, operations) + " If the topic is missing, create it"
                                    + recipe(name, partitions, view.found().containsKey(topics.arrivals())) + ".");
        }
        List<AclOperation> refused = refused(topic, operations);
        return refused.isEmpty() ? Optional.empty() : Optional.of(Refusals.ofTopic(name, refused));
    }

    private static List<AclOperation> refused(TopicDescription topic, List<AclOperation> operations) {
        // A server that does not report rights leaves out even the one that was just used.
        Set<AclOperation> allowed = topic.authorizedOperations();
        return allowed == null || !allowed.contains(AclOperation.DESCRIBE)
                ? List.of()
                : operations.stream().filter(one -> !allowed.contains(one)).toList();
    }

    private String notCreated(String name, int partitions) {
        Throwable cause = uncreated.get(name);
        String why = cause == null || cause instanceof AuthorizationException
                ? "the broker refuses Create on it"
                : "cannot be created (" + cluster.explain(cause) + ")";
        return "the topic " + name + " is missing, and " + why + ". Create it" + recipe(name, partitions, true) + ".";
    }

    /** How to create the topic by hand. Where the count is not {@code known}, only the rule for it can be given. */
    private String recipe(String name, int partitions, boolean known) {
        boolean followsArrivals = settings.isChangelog(name) || topics.inputs().contains(name);
        List<String> parts = new ArrayList<>();
        if (followsArrivals) {
            parts.add(
                    known || settings.isChangelog(name)
                            ? partitions + " partitions"
                            : "as many partitions as the other input topics");
        } else if (name.equals(topics.settings())) {
            parts.add("1 partition");
        }
        new TreeMap<>(settings.of(name)).forEach((setting, value) -> parts.add(setting + "=" + value));
        return " with " + String.join(" and ", parts);
    }

    private NewTopic newTopic(String name, int partitions) {
        int count = name.equals(topics.settings()) ? 1 : partitions;
        return new NewTopic(name, Optional.of(count), Optional.empty()).configs(settings.of(name));
    }

    /** Names all that is wrong at once, since each round may need an administrator. */
    private static void refuse(Stream<String> obstacles) {
        List<String> all = obstacles.toList();
        if (!all.isEmpty()) {
            throw new ServiceException(String.join(" Also, ", all));
        }
    }

    private static void pause() {
        try {
            Thread.sleep(SETTLE_PAUSE_MILLIS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
