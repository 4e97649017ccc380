package las.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** With a serde that a site plugs in, which gives each record's id as its value. */
@Timeout(60)
class PromptDecoderTest {
    private long now;
    private int asked;
    private @Nullable RuntimeException failure;

    private PromptDecoder<Integer> decoder(Executor threads) {
        Serializer<Integer> unused = (topic, value) -> new byte[0];
        Deserializer<Integer> deserializer = (topic, bytes) -> {
            asked++;
            if (failure != null) {
                throw failure;
            }
            return ByteBuffer.wrap(bytes).getInt(1);
        };
        return new PromptDecoder<>(
                new Codec<>("t", Integer.class, Serdes.serdeFrom(unused, deserializer)),
                new SchemaLookups(threads, threads, () -> Instant.ofEpochMilli(now), Throwable::toString));
    }

    private int decode(PromptDecoder<Integer> decoder, int id) {
        return decoder.decode(new SchemaId.Numbered(id).bytes(), new RecordHeaders(), now);
    }

    private SchemaAwaited awaited(PromptDecoder<Integer> decoder, int id) {
        return catchThrowableOfType(SchemaAwaited.class, () -> decode(decoder, id));
    }

    @Test
    void aFailingIdIsAskedForLessAndLessOftenHoweverManyRecordsNeedIt() {
        PromptDecoder<Integer> decoder = decoder(Runnable::run);
        failure = new AuthorizationException("no");
        for (now = 0; now < 20_000; now += 10) {
            assertThat(awaited(decoder, 7).isRefusal()).isTrue();
        }
        assertThat(asked)
                .as("after 0, 0.25, 0.75, 1.75 and 3.75 s, and then every 4 s")
                .isEqualTo(9);

        failure = null;
        now += 4_000;
        assertThat(decode(decoder, 7)).isEqualTo(7);
    }

    @Test
    void anOutageIsNoBadRecordEvenForASchemaThatWasKnown() {
        for (RuntimeException outage : List.of(
                new SerializationException("wrapped", new IOException(new SocketException("reset"))),
                new InvalidConfigurationException("Unauthorized; error code: 401"))) {
            PromptDecoder<Integer> decoder = decoder(Runnable::run);
            failure = null;
            assertThat(decode(decoder, 1)).isEqualTo(1);
            failure = outage;

            assertThat(List.of(awaited(decoder, 1), awaited(decoder, 2))).allMatch(SchemaAwaited::isFault);
        }
    }

    @Test
    void aBadRecordSaysNothingOfTheNextOfItsSchema() {
        PromptDecoder<Integer> decoder = decoder(Runnable::run);
        failure = new SerializationException("it ends early");
        assertThatThrownBy(() -> decode(decoder, 7)).isSameAs(failure);

        failure = null;
        assertThat(decode(decoder, 7)).isEqualTo(7);
    }

    /** If each id cost a wait of its own, this would outlast the time-out. */
    @Test
    void aRegistryThatNeverAnswersIsAskedForABoundedNumberOfIds() {
        List<Runnable> underWay = new ArrayList<>();
        PromptDecoder<Integer> decoder = decoder(underWay::add);
        for (int id = 0; id < PromptDecoder.MOST_LOOKUPS; id++) {
            assertThat(awaited(decoder, id).isFault()).isFalse();
        }

        assertThat(awaited(decoder, -1)).hasMessageContaining("1000 other ids");
        assertThat(underWay).hasSize(PromptDecoder.MOST_LOOKUPS);
        now += 2_001;
        assertThat(awaited(decoder, 0).isFault()).isTrue();
        assertThat(asked).isZero();

        underWay.forEach(Runnable::run);
        assertThat(decode(decoder, 0)).isZero();
    }
}
