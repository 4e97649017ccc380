package las.cli.dev;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;

/**
 * A broker and a registry that keep their data in one directory: {@code kafka/} in Kafka's own versioned format, and
 * {@code registry.json} in ours.
 */
public final class DevCluster implements AutoCloseable {
    private record Servers(EmbeddedRegistry registry, EmbeddedBroker broker) {}

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final Servers servers;

    /** A port of 0 takes a free one. */
    public DevCluster(Path directory, int port, int registryPort) {
        this(directory, port, registryPort, Map.of());
    }

    /** {@code brokerSettings} go over the broker's own, such as those that turn on an authorizer. */
    public DevCluster(Path directory, int port, int registryPort, Map<String, String> brokerSettings) {
        Path home = directory.toAbsolutePath();
        if (home.toString().contains(",")) {
            throw new BadInputException(home + ": Kafka cannot use a path with a comma. Pick another --data-dir.");
        }
        // An interrupt would leave Kafka half started, or fail the loading of its classes.
        servers = Uninterrupted.get(() -> start(home, port, registryPort, brokerSettings));
    }

    private Servers start(Path home, int port, int registryPort, Map<String, String> brokerSettings) {
        try {
            Files.createDirectories(home);
            lock(home);
            return new Servers(
                    keep(new EmbeddedRegistry(home.resolve("registry.json"), registryPort)),
                    keep(new EmbeddedBroker(home.resolve("kafka"), keep(new BoundPorts()), port, brokerSettings)));
        } catch (IOException e) {
            close();
            throw new ServiceException(home + ": cannot keep data there (" + e + "). Pick another --data-dir.", e);
        } catch (RuntimeException e) {
            close();
            throw e;
        } catch (ExceptionInInitializerError e) {
            close();
            // Some of Kafka's classes add a shutdown hook as they load, which the JVM refuses once a signal has come.
            if (e.getCause() instanceof IllegalStateException cause
                    && "Shutdown in progress".equals(cause.getMessage())) {
                throw new InterruptException("starting the broker");
            }
            throw e;
        }
    }

    public String bootstrapServer() {
        return servers.broker().bootstrapServer();
    }

    public String registryUrl() {
        return servers.registry().url();
    }

    public Cluster cluster() {
        return new Cluster(bootstrapServer(), registryUrl());
    }

    @Override
    public synchronized void close() {
        while (!opened.isEmpty()) {
            Utils.closeQuietly(opened.pop(), "development cluster");
        }
    }

    private void lock(Path home) throws IOException {
        FileChannel lock =
                keep(FileChannel.open(home.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        boolean held;
        try {
            held = lock.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            held = false;
        }
        if (!held) {
            throw new ServiceException(
                    home + " is in use by another `las dev` or `las run`. Stop it, or pick another --data-dir.");
        }
    }

    private <T extends AutoCloseable> T keep(T part) {
        opened.push(part);
        return part;
    }
}
