package las.schemas;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings that each topic needs. One that loses records is refused, and one that may gets a warning. */
record TopicSettings(Topics topics) {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSettings.class);
    private static final Duration SHORT_RETENTION = Duration.ofDays(1);

    /** Those of a new topic. The cleanup policy is named, since a broker's default may be to compact. */
    Map<String, String> of(String topic) {
        String policy = holdsState(topic) ? CLEANUP_POLICY_COMPACT : CLEANUP_POLICY_DELETE;
        return holdsLargeRecords(topic)
                ? Map.of(
                        CLEANUP_POLICY_CONFIG,
                        policy,
                        MAX_MESSAGE_BYTES_CONFIG,
                        String.valueOf(TopicSetup.MAX_RECORD_BYTES))
                : Map.of(CLEANUP_POLICY_CONFIG, policy);
    }

    boolean isChangelog(String topic) {
        return topic.endsWith("-changelog");
    }

    /** Whether the latest record of each key must be kept for ever. */
    private boolean holdsState(String topic) {
        return isChangelog(topic) || topic.equals(topics.settings()) || topic.equals(topics.keySettings());
    }

    void refuseLosses(TopicAdmin.Settings settings) {
        List<String> losses = new ArrayList<>();
        new TreeMap<>(settings.found())
                .forEach((topic, config) -> value(config, CLEANUP_POLICY_CONFIG)
                        .ifPresent(policy -> loss(topic, policy, config)
                                .ifPresent(loss ->
                                        losses.add("the topic " + topic + " has cleanup.policy=" + policy + ", so "
                                                + loss
                                                + ". Mend it with `kafka-configs.sh --bootstrap-server BROKER --alter --topic "
                                                + topic + " --add-config cleanup.policy="
                                                + of(topic).get(CLEANUP_POLICY_CONFIG) + "`."))));
        if (!losses.isEmpty()) {
            throw new ServiceException(String.join(" Also, ", losses));
        }
    }

    void warnOfRisks(TopicAdmin.Settings settings) {
        if (!settings.refused().isEmpty()) {
            LOG.warn(
                    "The broker refuses DescribeConfigs on the topics {}, so their settings are not checked. Grant that,"
                            + " or see to it that the changelog and the topics of settings, and no others, have cleanup.policy=compact.",
                    new TreeSet<>(settings.refused()));
        }
        new TreeMap<>(settings.found())
                .forEach((topic, config) ->
                        risks(topic, config).forEach(risk -> LOG.warn("The topic {} {}", topic, risk)));
    }

    /** A queue report is a level, so only the latest matters. */
    private Optional<String> loss(String topic, String policy, Config config) {
        boolean compacts = policy.contains(CLEANUP_POLICY_COMPACT);
        if (holdsState(topic)) {
            String held = isChangelog(topic) ? "the scheduler's state" : "the settings";
            boolean expires = policy.contains(CLEANUP_POLICY_DELETE)
                    && (number(config, RETENTION_MS_CONFIG) >= 0 || number(config, RETENTION_BYTES_CONFIG) >= 0);
            return expires
                    ? Optional.of("retention would delete " + held)
                    : compacts ? Optional.empty() : Optional.of(held + " would grow without bound");
        }
        if (!compacts || topic.equals(topics.queueReports()) || topic.equals(topics.commands())) {
            return Optional.empty();
        }
        return Optional.of(
                topic.equals(topics.deadLetters())
                        ? "a dead letter with no key would stop the scheduler"
                        : "all but the last record of a key could be deleted unread");
    }

    List<String> risks(String topic, Config config) {
        List<String> risks = new ArrayList<>();
        long largest = number(config, MAX_MESSAGE_BYTES_CONFIG);
        if (holdsLargeRecords(topic) && largest >= 0 && largest < TopicSetup.MAX_RECORD_BYTES) {
            risks.add("has max.message.bytes=" + largest + ", so one large record can stop the scheduler. Set it to "
                    + TopicSetup.MAX_RECORD_BYTES + ".");
        }
        long retention = number(config, RETENTION_MS_CONFIG);
        boolean carriesWork = topic.equals(topics.arrivals()) || topic.equals(topics.rerouted());
        if (carriesWork && retention >= 0 && retention < SHORT_RETENTION.toMillis()) {
            risks.add("has retention.ms=" + retention
                    + ", so work is lost if the scheduler is away for longer. Set it to a day or more.");
        }
        if (topic.equals(topics.commands())
                && value(config, CLEANUP_POLICY_CONFIG).orElse("").contains(CLEANUP_POLICY_COMPACT)) {
            risks.add("is compacted, so an actuator that restarts may forget work that it owes."
                    + " Set cleanup.policy=delete.");
        }
        return risks;
    }

    /** The rerouted and dead-letter topics carry an input record of up to Kafka's default size, plus our headers. */
    private boolean holdsLargeRecords(String topic) {
        return isChangelog(topic) || topic.equals(topics.rerouted()) || topic.equals(topics.deadLetters());
    }

    private static Optional<String> value(Config config, String name) {
        return Optional.ofNullable(config.get(name)).map(ConfigEntry::value);
    }

    /** Below 0 for no limit, and for a setting that the broker does not report. */
    private static long number(Config config, String name) {
        return value(config, name)
                .filter(text -> text.matches("\\d{1,18}"))
                .map(Long::parseLong)
                .orElse(-1L);
    }
}
