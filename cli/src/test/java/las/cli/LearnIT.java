package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.producer.Publisher;
import las.stream.service.SchedulerService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LearnIT {
    private static final Settings SETTINGS = Settings.builder()
            .step(Duration.ofSeconds(1))
            .deadline(Duration.ofSeconds(3))
            .build();

    private final TestCluster test = TestCluster.fresh();

    @TempDir
    Path directory;

    /** Ten requests a second, for two days that ended an hour ago. */
    private Path history() throws IOException {
        Instant end = Instant.now().truncatedTo(ChronoUnit.MINUTES).minus(Duration.ofHours(1));
        StringBuilder rows = new StringBuilder("time,count\n");
        for (int minute = 2 * 1440; minute > 0; minute--) {
            rows.append(end.minus(Duration.ofMinutes(minute))).append(",600\n");
        }
        return Files.writeString(directory.resolve("history.csv"), rows);
    }

    private List<SpeedCommand> commands() {
        return test.values(test.cluster().commands());
    }

    @Test
    void aKeyLearnsOnceFromALogThatIsSentTwiceAndNoneOfItIsScheduled() throws IOException {
        Path history = history();
        try (SchedulerService scheduler = test.scheduler(SETTINGS, directory.resolve("state"));
                Publisher publisher = new Publisher(test.cluster())) {
            for (int run = 0; run < 2; run++) {
                Las.Result learnt = Las.run("learn", history, "--key", "web", test.options());
                assertThat(learnt.err()).contains("Using the scheduler's --step 1s");
                assertThat(learnt.out()).contains("web", "1,728,000", "2 of 7 weekdays");
            }
            assertThat(Las.run("learn", history, "--step", "1m", test.options()).err())
                    .contains("would reject the lesson");

            publisher.send("web", new JobArrival(Instant.now(), 6.0, null, null));
            publisher.flush();
            await().failFast(scheduler::check).until(() -> commands().size() >= 3);
        }

        assertThat(commands()).allSatisfy(command -> {
            assertThat(command.getReplayId()).isNull();
            assertThat(command.getPredictedWork()).isCloseTo(10, withinPercentage(5));
        });
        assertThat(commands().stream().mapToDouble(SpeedCommand::getWork).sum()).isCloseTo(6, withinPercentage(1e-6));
        assertThat(test.records(test.cluster().topics().deadLetters())).isEmpty();
    }

    @Test
    void aLogOfTheFutureOrWithNoTimesIsRefused() throws IOException {
        Path future = Files.writeString(
                directory.resolve("future.log"), Inputs.logLine(Instant.now().plus(Duration.ofHours(3)), 1));
        Path bare = Files.writeString(directory.resolve("bare.txt"), "1\n2\n3\n");

        assertThat(Las.run("learn", future, test.options()).err()).contains("in the future. Check --zone.");
        assertThat(Las.run("learn", bare, test.options()).err()).contains("has no times");
    }
}
