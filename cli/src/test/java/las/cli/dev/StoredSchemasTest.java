package las.cli.dev;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A registry file that format 1 wrote, with version 1 of each schema, and one record written with each. */
class StoredSchemasTest {
    private static final Instant TIME = Instant.ofEpochSecond(600);

    @Test
    void theRegistryOpensAndOldRecordsDecode(@TempDir Path directory) throws IOException {
        Path stored = Path.of("src/test/resources/stored");
        List<byte[]> records = Files.readAllLines(stored.resolve("records-1.txt")).stream()
                .map(HexFormat.of()::parseHex)
                .toList();
        try (EmbeddedRegistry registry = new EmbeddedRegistry(
                Files.copy(stored.resolve("registry-1.json"), directory.resolve("registry.json")), 0)) {
            Cluster cluster = new Cluster("unused:1", registry.url());

            assertThat(cluster.arrivals().decode(records.get(0)))
                    .isEqualTo(new JobArrival(TIME, 2.5, 60_000L, new ReplayMark(7L, 1000L, 3L, true)));
            assertThat(cluster.predictions().decode(records.get(1)))
                    .isEqualTo(new PredictionUpdate(TIME, TIME, 1000L, List.of(1.0, 2.0), 7L));
            assertThat(cluster.commands().decode(records.get(2)))
                    .isEqualTo(new SpeedCommand(
                            "a", 1L, TIME, TIME, 2.0, 3.0, 4.0, "avr", true, 5.0, 6.0, 7.0, 8.0, TIME, 9L));
        }
    }

    @Test
    void readersOfVersion1CanReadWhatWeWriteNow() throws IOException {
        SchemaStore stored = new SchemaStore(Path.of("src/test/resources/stored/registry-1.json"));
        Map<String, Schema> current = Map.of(
                "las.job-arrivals-value", JobArrival.getClassSchema(),
                "las.prediction-updates-value", PredictionUpdate.getClassSchema(),
                "las.speed-commands-value", SpeedCommand.getClassSchema());

        current.forEach((subject, writer) -> assertThat(SchemaCompatibility.checkReaderWriterCompatibility(
                                new Schema.Parser()
                                        .parse(stored.versions(subject).get(0).schema()),
                                writer)
                        .getType())
                .isEqualTo(SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE));
    }
}
