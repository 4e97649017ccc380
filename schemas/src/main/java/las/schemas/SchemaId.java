package las.schemas;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** How a record names its writer's schema: a zero byte and a number of four bytes, or a one and a GUID of sixteen. */
sealed interface SchemaId {
    /** Confluent's serializers can put the id in this header, and then put none before the value. */
    String HEADER = "__value_schema_id";

    int NUMBERED_BYTES = 5;
    int GUID_BYTES = 17;

    /** Where the registry serves the schema. */
    String path();

    /** The id in a record's header, or else before its value; null if there is none. */
    static @Nullable SchemaId find(Headers headers, byte[] value) {
        Header header = headers.lastHeader(HEADER);
        try {
            if (header != null && header.value() != null) {
                return ofHeader(header.value());
            }
            return isPrefixed(value) ? ofPrefix(value) : null;
        } catch (SerializationException e) {
            return null;
        }
    }

    private static boolean isPrefixed(byte[] value) {
        return value.length >= NUMBERED_BYTES && value[0] == 0;
    }

    static SchemaId ofPrefix(byte[] value) {
        if (!isPrefixed(value)) {
            throw new SerializationException("it does not start with a zero byte and a schema id, as Confluent's wire"
                    + " format does. Write it with an Avro serializer that uses the schema registry");
        }
        return new Numbered(ByteBuffer.wrap(value).getInt(1));
    }

    static SchemaId ofHeader(byte[] header) {
        ByteBuffer bytes = ByteBuffer.wrap(header);
        if (header.length == GUID_BYTES && bytes.get() == 1) {
            return new Guid(new UUID(bytes.getLong(), bytes.getLong()));
        }
        if (header.length == NUMBERED_BYTES && header[0] == 0) {
            return ofPrefix(header);
        }
        throw new SerializationException("its header " + HEADER
                + " holds no schema id. Write it with an Avro serializer that uses the schema registry");
    }

    record Numbered(int number) implements SchemaId {
        byte[] bytes() {
            return ByteBuffer.allocate(NUMBERED_BYTES)
                    .put((byte) 0)
                    .putInt(number)
                    .array();
        }

        @Override
        public String path() {
            return "/schemas/ids/" + number;
        }

        @Override
        public String toString() {
            return String.valueOf(number);
        }
    }

    record Guid(UUID guid) implements SchemaId {
        @Override
        public String path() {
            return "/schemas/guids/" + guid;
        }

        @Override
        public String toString() {
            return guid.toString();
        }
    }
}
