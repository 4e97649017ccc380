package las.schemas;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.io.DatumReader;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Decodes as a {@link Codec} does, for a reader that has other records to serve and so cannot wait for the registry. A
 * schema that is not known yet is looked up on another thread. Safe for several threads. Internal.
 */
public final class PromptDecoder<T> {
    /** The look-ups that are remembered, and so the most that can be under way. */
    static final int MOST_LOOKUPS = 1_000;

    private interface Reading<T> {
        T read(byte[] value, Headers headers, long readMillis);
    }

    private final Codec<T> codec;
    private final Reading<T> reading;

    public PromptDecoder(Codec<T> codec, SchemaLookups lookups) {
        this.codec = codec;
        reading = codec.serde() instanceof AvroSerde<T> ours ? of(ours, lookups) : new PluggedIn<>(codec, lookups);
    }

    public String topic() {
        return codec.topic();
    }

    /**
     * Throws {@link SchemaAwaited} if the record may be decoded later, and {@link SerializationException} if never.
     *
     * @param readMillis when the record was first read
     */
    public T decode(byte @Nullable [] value, Headers headers, long readMillis) {
        return codec.ofItsType(reading.read(codec.present(value), headers, readMillis));
    }

    private static <T> Reading<T> of(AvroSerde<T> serde, SchemaLookups lookups) {
        Table<DatumReader<T>> table = new Table<>(lookups);
        return (value, headers, readMillis) ->
                serde.read(headers, value, id -> table.of(id).get(() -> serde.fetch(id), readMillis));
    }

    /**
     * A site's own serde asks the registry by itself, and is trusted to keep what it gets. So the first record of each
     * schema is decoded on another thread, as a trial, and the rest on the caller's.
     */
    private static final class PluggedIn<T> implements Reading<T> {
        /** All records that are not in Confluent's wire format count as being of one schema. */
        private static final String NO_ID = "?";

        private final Codec<T> codec;
        private final Table<Boolean> table;
        private final Set<Object> known = ConcurrentHashMap.newKeySet();

        PluggedIn(Codec<T> codec, SchemaLookups lookups) {
            this.codec = codec;
            table = new Table<>(lookups);
        }

        @Override
        public T read(byte[] value, Headers headers, long readMillis) {
            SchemaId named = SchemaId.find(headers, value);
            Object id = named == null ? NO_ID : named;
            boolean isKnown = known.contains(id);
            if (!isKnown) {
                awaitTrial(id, value, headers, readMillis);
            }
            try {
                T decoded = codec.readOnce(value, headers);
                if (!isKnown) {
                    known.add(id);
                }
                return decoded;
            } catch (RuntimeException e) {
                // Confluent's serde gives some of the registry's refusals as an invalid configuration.
                if (!Codec.isOutage(e) && !(e instanceof InvalidConfigurationException)) {
                    throw e;
                }
                known.remove(id);
                SchemaLookup<Boolean> lookup = table.of(id);
                lookup.failed(e);
                throw new SchemaAwaited(lookup);
            }
        }

        private void awaitTrial(Object id, byte[] value, Headers headers, long readMillis) {
            // Kafka's headers unpack themselves when they are first read, which two threads must not do at once.
            Headers copy = new RecordHeaders();
            headers.forEach(header -> copy.add(header.key(), header.value()));
            try {
                var unused = table.of(id).get(() -> codec.readOnce(value, copy) != null, readMillis);
            } catch (SerializationException e) {
                // The registry answers. The fault may lie in the trial's own bytes, so each record is judged by itself.
            }
        }
    }

    /** The look-ups of the ids that were last asked for. */
    private static final class Table<R> {
        private final SchemaLookups shared;
        private final Map<Object, SchemaLookup<R>> byId = new LinkedHashMap<>(16, 0.75f, true);

        Table(SchemaLookups shared) {
            this.shared = shared;
        }

        synchronized SchemaLookup<R> of(Object id) {
            SchemaLookup<R> lookup = byId.get(id);
            if (lookup == null) {
                lookup = new SchemaLookup<>(id.toString(), shared);
                if (byId.size() < MOST_LOOKUPS || forgetOne()) {
                    byId.put(id, lookup);
                } else {
                    lookup.failed(new ServiceException("the schema registry has yet to answer for " + MOST_LOOKUPS
                            + " other ids. Check its health, and stop the client that writes so many."));
                    throw new SchemaAwaited(lookup);
                }
            }
            return lookup;
        }

        private boolean forgetOne() {
            for (Iterator<SchemaLookup<R>> oldest = byId.values().iterator(); oldest.hasNext(); ) {
                if (!oldest.next().isRunning()) {
                    oldest.remove();
                    return true;
                }
            }
            return false;
        }
    }
}
