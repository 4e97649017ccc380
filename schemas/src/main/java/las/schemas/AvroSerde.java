package las.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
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
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Avro in Confluent's wire format: a zero byte, the schema's id in four bytes, then the record. The subject is {@code
 * <topic>-value}. A record that is read may have its id in a header instead. The registry is asked once for each topic written and each schema id read.
 */
final class AvroSerde<T> implements Serde<T> {
    private static final int USUAL_BYTES = 160;
    private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(USUAL_BYTES);

    private final Class<T> type;
    private final RegistryClient registry;
    private final boolean registers;
    private final SpecificData model;
    private final Schema schema;
    private final DatumWriter<T> writer;
    private final Map<String, byte[]> prefixes = new ConcurrentHashMap<>();
    private final Map<SchemaId, DatumReader<T>> readers = new ConcurrentHashMap<>();

    AvroSerde(Class<T> type, RegistryClient registry, boolean registers) {
        this.type = type;
        this.registry = registry;
        this.registers = registers;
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
        return new Deserializer<>() {
            @Override
            public T deserialize(String topic, byte[] bytes) {
                return readPrefixed(bytes, AvroSerde.this::fetch);
            }

            @Override
            public T deserialize(String topic, Headers headers, byte[] bytes) {
                return read(headers, bytes, AvroSerde.this::fetch);
            }
        };
    }

    private byte[] write(String topic, T value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(USUAL_BYTES);
        out.writeBytes(prefixes.computeIfAbsent(topic, this::prefix));
        BinaryEncoder encoder = ENCODERS.binaryEncoder(out, null);
        try {
            writer.write(value, encoder);
            encoder.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** Registers the .avsc file itself: the generated class's schema adds Java hints that other clients lack. */
    private byte[] prefix(String topic) {
        try (InputStream avsc = type.getResourceAsStream(type.getSimpleName() + ".avsc")) {
            String text = new String(Objects.requireNonNull(avsc).readAllBytes(), StandardCharsets.UTF_8);
            int id = registry.idOf(
                    topic + "-value", new Schema.Parser().parse(text).toString(), registers);
            return new SchemaId.Numbered(id).bytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** {@code source} is asked for the reader of an id that this serde has none of yet. */
    T read(Headers headers, byte[] bytes, Function<SchemaId, DatumReader<T>> source) {
        Header id = headers.lastHeader(SchemaId.HEADER);
        return id == null || id.value() == null ? readPrefixed(bytes, source) : readBare(id.value(), bytes, source);
    }

    private T readPrefixed(byte[] bytes, Function<SchemaId, DatumReader<T>> source) {
        return read(SchemaId.ofPrefix(bytes), bytes, SchemaId.NUMBERED_BYTES, source);
    }

    /** A program that passes records on may copy the header, and write a value that has an id of its own. */
    private T readBare(byte[] header, byte[] bytes, Function<SchemaId, DatumReader<T>> source) {
        try {
            return read(SchemaId.ofHeader(header), bytes, 0, source);
        } catch (SerializationException byHeader) {
            try {
                return readPrefixed(bytes, source);
            } catch (SerializationException byPrefix) {
                byHeader.addSuppressed(byPrefix);
                throw byHeader;
            }
        }
    }

    private T read(SchemaId id, byte[] bytes, int start, Function<SchemaId, DatumReader<T>> source) {
        DatumReader<T> reader = readers.get(id);
        if (reader == null) {
            // Not computeIfAbsent, which would make other ids wait for the registry too.
            reader = source.apply(id);
            readers.put(id, reader);
        }
        BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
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

    /** Asks the registry. */
    DatumReader<T> fetch(SchemaId id) {
        List<String> texts = registry.schemaOf(id);
        try {
            // The parser keeps the types that it has seen, for the schemas that refer to them.
            Schema.Parser parser = new Schema.Parser();
            texts.subList(0, texts.size() - 1).forEach(parser::parse);
            return new SpecificDatumReader<>(parser.parse(texts.get(texts.size() - 1)), schema, model);
        } catch (RuntimeException e) {
            throw notOurs(id, "that is not an Avro schema");
        }
    }

    private SerializationException notOurs(SchemaId id, String why) {
        return new SerializationException("it is not a " + type.getSimpleName() + " written with schema " + id + " ("
                + why + "). Write it with " + type.getSimpleName() + ".avsc");
    }
}
