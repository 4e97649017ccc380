package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static las.stream.Pipeline.ARRIVALS;
import static las.stream.Pipeline.REPORTS;
import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.core.PolicyKind;
import las.stream.clock.Bundle;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BundlesTest {
    private static final TopicPartition INPUT = new TopicPartition(ARRIVALS.topic(), 0);

    private static ConsumerRecord<byte[], byte[]> record(long offset, long sentMillis, String key, byte[] value) {
        return new ConsumerRecord<>(
                INPUT.topic(),
                0,
                offset,
                sentMillis,
                TimestampType.CREATE_TIME,
                key.length(),
                value.length,
                key.getBytes(UTF_8),
                value,
                new RecordHeaders().add("las.bundle", "a user's".getBytes(UTF_8)),
                Optional.of(7));
    }

    /** Arrivals over 200 s that are a little out of order. Some have no timestamp, and some are not Avro. */
    private static List<ConsumerRecord<byte[], byte[]>> traffic(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            Instant time = START.plusSeconds(i - random.nextInt(5));
            byte[] value = i % 37 == 36
                    ? new byte[] {42}
                    : ARRIVALS.encode(new JobArrival(time, (double) random.nextInt(100), null, null));
            records.add(record(i, i == 190 ? -1 : time.toEpochMilli(), "key" + random.nextInt(3), value));
        }
        return records;
    }

    private static List<ConsumerRecord<byte[], byte[]>> carriers(List<ConsumerRecord<byte[], byte[]>> records) {
        return Bundle.pack(new ConsumerRecords<>(Map.of(INPUT, records), Map.of()), Set.of(INPUT.topic()))
                .records(INPUT);
    }

    /** Each key's commands, and then each dead letter's place and headers. */
    private static List<Object> outcome(List<ConsumerRecord<byte[], byte[]>> records) {
        try (Pipeline pipeline =
                new Pipeline(Pipeline.settings(PolicyKind.ADAPTIVE).build())) {
            pipeline.now = START.plusSeconds(200);
            records.forEach(pipeline::send);
            pipeline.runTo(260);
            List<Object> outcome = new ArrayList<>();
            List.of("key0", "key1", "key2").forEach(key -> outcome.addAll(pipeline.work(key)));
            pipeline.deadLetters()
                    .forEach(letter -> List.of("las.source", "las.bundle")
                            .forEach(name -> outcome.add(
                                    new String(letter.headers().lastHeader(name).value(), UTF_8))));
            return outcome;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void bundledRecordsGiveTheSameCommandsAndDeadLetters(int seed) {
        List<ConsumerRecord<byte[], byte[]>> records = traffic(seed);

        assertThat(carriers(records)).hasSize(7);
        assertThat(outcome(carriers(records)))
                .isEqualTo(outcome(records))
                .hasSizeGreaterThan(70)
                .contains("las.job-arrivals:0:73", "a user's");
    }

    @Test
    void aCarrierHasItsFirstOffsetAndItsLatestTime() {
        List<ConsumerRecord<byte[], byte[]>> records = List.of(
                record(4, 20, "a", new byte[0]), record(6, 90, "a", new byte[0]), record(9, 30, "a", new byte[0]));

        assertThat(carriers(records)).singleElement().satisfies(carrier -> {
            assertThat(carrier.offset()).isEqualTo(4);
            assertThat(carrier.timestamp()).isEqualTo(90);
            assertThat(carrier.leaderEpoch()).contains(7);
            assertThat(Bundle.recordsIn(carrier.headers())).isEqualTo(records);
        });
    }

    @ParameterizedTest
    @CsvSource({"0, 200", "1, 7"})
    void recordsStayApartWhenTheirTaskMustMergeThemWithAnotherTopic(int otherPartition, int handedOn) {
        TopicPartition rerouted = new TopicPartition("las.rerouted", otherPartition);
        ConsumerRecords<byte[], byte[]> polled =
                new ConsumerRecords<>(Map.of(INPUT, traffic(1), rerouted, traffic(2)), Map.of());

        assertThat(Bundle.pack(polled, Set.of(INPUT.topic())).records(INPUT)).hasSize(handedOn);
    }

    @Test
    void otherTopicsAndTheOffsetsToCommitStayAsTheyAre() {
        Map<TopicPartition, OffsetAndMetadata> next = Map.of(INPUT, new OffsetAndMetadata(201));
        List<ConsumerRecord<byte[], byte[]>> records = traffic(1);

        ConsumerRecords<byte[], byte[]> packed =
                Bundle.pack(new ConsumerRecords<>(Map.of(INPUT, records), next), Set.of(REPORTS.topic()));

        assertThat(packed.records(INPUT)).isEqualTo(records);
        assertThat(packed.nextOffsets()).isEqualTo(next);
    }
}
