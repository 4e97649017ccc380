package las.schemas;

import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns the values of one topic into bytes and back. Safe for several threads.
 *
 * <p>While the schema registry is away, a call that needs it waits and tries again until its thread is interrupted.
 */
public final class Codec<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Codec.class);
    private static final Duration RETRY_PAUSE = Duration.ofMillis(500);
    private static final int RETRIES_PER_WARNING = 60;

    private final String topic;
    private final Class<T> type;
    private final Serde<T> serde;
    private final Serializer<T> serializer;
    private final Deserializer<T> deserializer;

    /** Set while the registry has forbidden this codec to register its schema, which only a writer needs. */
    private volatile boolean forbidden;

    public Codec(String topic, Class<T> type, Serde<T> serde) {
        this.topic = topic;
        this.type = type;
        this.serde = serde;
        serializer = serde.serializer();
        deserializer = serde.deserializer();
    }

    public String topic() {
        return topic;
    }

    public byte[] encode(T value) {
        if (forbidden) {
            register(value);
            forbidden = false;
        }
        return patiently(() -> serializer.serialize(topic, value));
    }

    /** Decodes a record's value; a {@link SerializationException} means that the bytes themselves are bad. */
    public T decode(byte @Nullable [] bytes) {
        return checked(bytes, value -> deserializer.deserialize(topic, value));
    }

    /** As {@link #decode(byte[])}, and also for a record whose schema id is in its {@code headers}. */
    public T decode(byte @Nullable [] bytes, Headers headers) {
        return checked(bytes, value -> deserializer.deserialize(topic, headers, value));
    }

    private T checked(byte @Nullable [] bytes, Function<byte[], T> reader) {
        byte[] value = present(bytes);
        return ofItsType(patiently(() -> reader.apply(value)));
    }

    Serde<T> serde() {
        return serde;
    }

    /** Neither waits out an outage nor checks the value's type. */
    T readOnce(byte[] bytes, Headers headers) {
        return deserializer.deserialize(topic, headers, bytes);
    }

    byte[] present(byte @Nullable [] bytes) {
        if (bytes == null) {
            throw new SerializationException("it has no value. Send a " + type.getSimpleName());
        }
        return bytes;
    }

    T ofItsType(@Nullable Object value) {
        if (!type.isInstance(value)) {
            throw new SerializationException("it is not a " + type.getSimpleName() + ". Check the writer's schema");
        }
        return type.cast(value);
    }

    /** Encodes {@code sample} once, so that a registry that is wrong or away at start-up is an error, not a wait. */
    void register(T sample) {
        try {
            serializer.serialize(topic, sample);
        } catch (RetriableException | SerializationException | AuthenticationException | AuthorizationException e) {
            throw new ServiceException(Objects.requireNonNullElse(e.getMessage(), e.toString()), e);
        }
    }

    /** As {@link #register}, but a refused right is put off until the first {@link #encode}. */
    void registerIfAllowed(T sample) {
        try {
            register(sample);
        } catch (ServiceException e) {
            if (!(e.getCause() instanceof AuthorizationException)) {
                throw e;
            }
            forbidden = true;
        }
    }

    private static <R> R patiently(Supplier<R> call) {
        for (int tries = 0; ; tries++) {
            try {
                return call.get();
            } catch (RuntimeException e) {
                if (!isOutage(e)) {
                    throw e;
                }
                if (tries % RETRIES_PER_WARNING == 0) {
                    LOG.warn("Waiting: {}", e.getMessage());
                }
            }
            try {
                Thread.sleep(RETRY_PAUSE.toMillis());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
    }

    /** Our serde throws the first two kinds; the others are for a serde that a site plugs in. */
    static boolean isOutage(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof RetriableException
                    || cause instanceof AuthorizationException
                    || cause instanceof AuthenticationException
                    || cause instanceof SocketException
                    || cause instanceof SocketTimeoutException
                    || cause instanceof UnknownHostException
                    || cause instanceof SSLException) {
                return true;
            }
        }
        return false;
    }
}
