package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Topics that a user has created. */
@Timeout(180)
class TopicSettingsIT {
    private static final String CHANGELOG = "scheduler-lanes-changelog";

    private final TestCluster test = TestCluster.fresh();

    @TempDir
    Path directory;

    private String create(String suffix, int partitions, Map<String, String> settings) throws Exception {
        String name = test.prefix() + "." + suffix;
        try (Admin admin = test.cluster().admin()) {
            admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(settings)))
                    .all()
                    .get();
            await().until(() -> admin.listTopics().names().get().contains(name));
        }
        return name;
    }

    private List<String> schedule() {
        return Las.words(
                "schedule",
                "--partitions",
                1,
                "--http-port",
                0,
                "--state-dir",
                directory.resolve("state"),
                test.options());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scheduler-lanes-changelog | delete         | 604800000 | would delete the scheduler's state | compact
            scheduler-lanes-changelog | delete         | -1        | would grow without bound           | compact
            scheduler-lanes-changelog | compact,delete | 604800000 | would delete the scheduler's state | compact
            settings                  | delete         | 604800000 | would delete the settings          | compact
            key-settings              | compact,delete | 604800000 | would delete the settings          | compact
            job-arrivals              | compact        | -1        | could be deleted unread            | delete
            prediction-updates        | compact,delete | -1        | could be deleted unread            | delete
            rerouted                  | compact        | -1        | could be deleted unread            | delete
            dead-letters              | compact        | -1        | would stop the scheduler           | delete
            """)
    void oneThatWouldLoseRecordsIsRefused(String topic, String policy, String retention, String cause, String mended)
            throws Exception {
        String name = create(topic, 1, Map.of("cleanup.policy", policy, "retention.ms", retention));

        Las.Result result = Las.run(schedule());

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.err().lines())
                .singleElement()
                .asString()
                .contains(cause, "--alter --topic " + name + " --add-config cleanup.policy=" + mended);
    }

    @Test
    void aChangelogWithOtherPartitionsIsRefused() throws Exception {
        String name = create(CHANGELOG, 3, Map.of("cleanup.policy", "compact"));

        assertThat(Las.run(schedule()).err()).contains(name + " has 3 partitions, and the input topics 1");
    }

    @Test
    void aBadTopicStopsOnlyTheCommandsThatUseIt() throws Exception {
        create("job-arrivals", 1, Map.of("cleanup.policy", "compact"));
        create("queue-reports", 2, Map.of());
        Path work = Files.writeString(directory.resolve("work.csv"), "1\n2\n");

        assertThat(Las.run("replay", work, test.options()).err()).contains("job-arrivals has cleanup.policy=compact");
        assertThat(Las.run(schedule()).err()).contains("differ in partitions");
        assertThat(Las.run("predict", work, test.options()).exitCode()).isZero();
        assertThat(Las.run("actuate", "print", "--no-follow", test.options()).exitCode())
                .isZero();
    }

    @Test
    void aRiskOrAnUnknownRegistrySettingGetsAWarning() throws Exception {
        create(CHANGELOG, 1, Map.of("cleanup.policy", "compact,delete", "retention.ms", "-1"));
        create("job-arrivals", 1, Map.of("retention.ms", "60000"));
        create("speed-commands", 1, Map.of("cleanup.policy", "compact"));
        create("queue-reports", 1, Map.of("cleanup.policy", "compact"));
        try (Processes processes = new Processes(directory)) {
            processes.start("schedule", "Scheduling with", schedule(), "--registry", "basic.auth.userinfo=me:hunter2");

            assertThat(processes.log("schedule").lines().filter(line -> line.contains("WARN")))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("job-arrivals has retention.ms=60000"),
                            line -> assertThat(line).contains(CHANGELOG + " has max.message.bytes="),
                            line -> assertThat(line).contains("speed-commands is compacted"),
                            line -> assertThat(line)
                                    .contains("basic.auth.userinfo is unknown")
                                    .doesNotContain("hunter2"));
        }
    }
}
