package las.cli.dev;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import las.schemas.ServiceException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.BrokerRegistration;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.LoggerFactory;

/** A real single-node KRaft broker on loopback. */
final class EmbeddedBroker implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    private static final int NODE = 1;
    private static final Duration FENCING_TIMEOUT = Duration.ofSeconds(60);

    private final ControllerServer controller;
    private final BrokerServer broker;
    private final int port;

    /**
     * Starts on {@code wantedPort}, or on a free one when that is 0, and opens or creates {@code directory}. It joins the
     * parts as {@link KafkaRaftServer} does, which takes no sockets that are bound already.
     */
    EmbeddedBroker(Path directory, BoundPorts ports, int wantedPort, Map<String, String> overrides) throws IOException {
        port = ports.bind(wantedPort);
        int controllerPort = ports.bind(0);
        Properties settings = settings(directory, port, controllerPort);
        settings.putAll(overrides);
        KafkaConfig config = KafkaConfig.fromProps(settings, false);
        if (!Files.exists(directory.resolve("meta.properties"))) {
            format(directory);
        }
        var stored = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
        SharedServer shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                Server.initializeMetrics(
                        config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(Map.of(NODE, address(controllerPort))),
                List.of(),
                new StandardFaultHandlerFactory(),
                ports);
        controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
        broker = new BrokerServer(shared);
        controller.startup();
        try {
            awaitFencing(directory);
            broker.startup();
        } catch (RuntimeException e) {
            controller.shutdown();
            throw e;
        }
        try {
            new LostMarkers(directory, broker.logManager(), address(port)).write();
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    /**
     * After a crash the metadata names the dead broker as every partition's leader, until its session runs out and the
     * controller fences it. A broker that started before then would act as that leader, and be sending transaction
     * markers to its old port at the moment when all partitions lose their leader. Kafka then drops those markers.
     */
    private void awaitFencing(Path directory) {
        long start = System.nanoTime();
        while (!isFenced(controller.metadataCache().currentImage())) {
            if (System.nanoTime() - start > FENCING_TIMEOUT.toNanos()) {
                throw new ServiceException(directory + ": the broker's last session did not end within "
                        + FENCING_TIMEOUT.toSeconds() + " s. Start it again, with LAS_DEBUG=1 to see why.");
            }
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
    }

    private static boolean isFenced(MetadataImage metadata) {
        return !metadata.isEmpty()
                && metadata.cluster().brokers().values().stream().allMatch(BrokerRegistration::fenced);
    }

    String bootstrapServer() {
        return HOST + ":" + port;
    }

    /** Kafka halts the JVM if its files go while it still runs, so this waits for the end even when interrupted. */
    @Override
    public void close() {
        var unused = Uninterrupted.get(() -> {
            broker.shutdown();
            controller.shutdown();
            broker.awaitShutdown();
            controller.awaitShutdown();
            return this;
        });
    }

    static InetSocketAddress address(int port) throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    }

    private static void format(Path directory) throws IOException {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setDirectories(List.of(directory.toString()))
                    .setMetadataLogDirectory(directory.toString())
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        } catch (Exception e) {
            throw new IOException("cannot format the broker's storage: " + e.getMessage(), e);
        }
    }

    private static Properties settings(Path directory, int port, int controllerPort) {
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", String.valueOf(NODE));
        settings.put("log.dirs", directory.toString());
        settings.put("listeners", "PLAINTEXT://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
        settings.put("advertised.listeners", "PLAINTEXT://" + HOST + ":" + port);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
        settings.put("auto.create.topics.enable", "false");
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(internal + ".replication.factor", "1");
            settings.put(internal + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        // After a crash the broker cannot register again until its old session has run out.
        settings.put("broker.session.timeout.ms", "4000");
        settings.put("broker.heartbeat.interval.ms", "500");
        // A crashed writer's open transaction holds up every reader until the broker notices that it has run out.
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(8 << 20));
        settings.put("log.retention.ms", "-1");
        return settings;
    }
}
