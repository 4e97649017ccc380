package las.stream;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import las.schemas.Codec;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;

/** Stands for a registry, behind a serde that a site plugs in. A value with no id of {@link #withId} is plain Avro. */
final class FakeRegistry {
    private static final int PREFIX_BYTES = 5;

    /** Ids start here, so that plain Avro does not look like one. */
    static final int FIRST_ID = 0x7f7f0000;

    /** What a look-up of each id throws. */
    final Map<Integer, RuntimeException> failures = new HashMap<>();

    static byte[] withId(int id, byte[] avro) {
        return ByteBuffer.allocate(PREFIX_BYTES + avro.length)
                .put((byte) 0)
                .putInt(id)
                .put(avro)
                .array();
    }

    <T> Codec<T> before(Codec<T> plain, Class<T> type) {
        Serializer<T> serializer = (topic, value) -> plain.encode(value);
        Deserializer<T> deserializer = (topic, bytes) -> {
            int id = bytes.length < PREFIX_BYTES || bytes[0] != 0
                    ? 0
                    : ByteBuffer.wrap(bytes).getInt(1);
            if (failures.containsKey(id)) {
                throw failures.get(id);
            }
            return plain.decode(id < FIRST_ID ? bytes : Arrays.copyOfRange(bytes, PREFIX_BYTES, bytes.length));
        };
        return new Codec<>(plain.topic(), type, Serdes.serdeFrom(serializer, deserializer));
    }
}
