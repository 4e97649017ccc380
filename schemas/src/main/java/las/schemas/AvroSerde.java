package las.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Avro in Confluent's wire format: a zero byte, the schema's id in four bytes, then the record. The subject is {@code
 * <topic>-value}. The registry is asked once for each topic written and each schema id read.
 */
final class AvroSerde<T extends SpecificRecord> implements Serde<T> {
    private static final int HEADER_BYTES = 5;

    private final Class<T> type;
    private final RegistryClient registry;
    private final boolean registers;
    private final SpecificData model;
    private final Schema schema;
    private final DatumWriter<T> writer;
    private final Map<String, byte[]> headers = new ConcurrentHashMap<>();
    private final Map<Integer, DatumReader<T>> readers = new ConcurrentHashMap<>();

    AvroSerde(Class<T> type, Map<String, ?> settings) {
        this.type = type;
        registry = new RegistryClient(settings);
        registers = !"false".equals(String.valueOf(settings.get("auto.register.schemas")));
        model = SpecificData.getForClass(type);
        schema = model.getSchema(type);
        writer = new SpecificDatumWriter<>(schema, model);
    }

    @Override
    public Serializer<T> serializer() {
        return this::write;
    }

    @Override
    public Deserializer<T> deserializer() {
        return (topic, bytes) -> read(bytes);
    }

    private byte[] write(String topic, T value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(128);
        out.writeBytes(headers.computeIfAbsent(topic, this::header));
        BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(out, null);
        try {
            writer.write(value, encoder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** Registers the .avsc file itself: the generated class's schema adds Java hints that other clients lack. */
    private byte[] header(String topic) {
        try (InputStream avsc = type.getResourceAsStream(type.getSimpleName() + ".avsc")) {
            String text = new String(Objects.requireNonNull(avsc).readAllBytes(), StandardCharsets.UTF_8);
            int id = registry.idOf(
                    topic + "-value", new Schema.Parser().parse(text).toString(), registers);
            return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(id).array();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private T read(byte[] bytes) {
        if (bytes.length < HEADER_BYTES || bytes[0] != 0) {
            throw new SerializationException("it does not start with a zero byte and a schema id, as Confluent's wire"
                    + " format does. Write it with an Avro serializer that uses the schema registry");
        }
        int id = ByteBuffer.wrap(bytes).getInt(1);
        DatumReader<T> reader = readers.computeIfAbsent(id, this::reader);
        BinaryDecoder decoder =
                DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
        try {
            T value = reader.read(null, decoder);
            if (!decoder.isEnd()) {
                throw new IOException("bytes are left over");
            }
            return value;
        } catch (IOException | RuntimeException e) {
            throw notOurs(id, Objects.requireNonNullElse(e.getMessage(), "it ends early"));
        } catch (StackOverflowError e) {
            throw notOurs(id, "it is nested too deeply");
        }
    }

    private DatumReader<T> reader(int id) {
        String text = registry.schemaOf(id)
                .orElseThrow(() -> new SerializationException("the registry has no schema with id " + id
                        + ". Point the writer and the reader at the same registry"));
        try {
            return new SpecificDatumReader<>(new Schema.Parser().parse(text), schema, model);
        } catch (RuntimeException e) {
            throw notOurs(id, "that is not an Avro schema");
        }
    }

    private SerializationException notOurs(int id, String why) {
        return new SerializationException("it is not a " + type.getSimpleName() + " written with schema " + id + " ("
                + why + "). Write it with " + type.getSimpleName() + ".avsc");
    }
}
