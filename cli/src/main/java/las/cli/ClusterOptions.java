package las.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.schemas.Topics;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where Kafka and the registry are. */
final class ClusterOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--bootstrap-server",
            defaultValue = "127.0.0.1:9092",
            paramLabel = "HOST:PORT",
            description = "The Kafka brokers (default: ${DEFAULT-VALUE}).")
    private String bootstrapServer;

    @Option(
            names = "--schema-registry-url",
            defaultValue = "http://127.0.0.1:8081",
            paramLabel = "URL",
            description = "The schema registry (default: http://127.0.0.1:8081).")
    private String registryUrl;

    @Option(
            names = "--topic-prefix",
            defaultValue = "las",
            paramLabel = "NAME",
            description = "The start of every topic's name (default: ${DEFAULT-VALUE}).")
    private String topicPrefix;

    @Option(names = "--kafka", paramLabel = "NAME=VALUE", description = "Any Kafka client setting; repeatable.")
    private Map<String, String> kafka = new LinkedHashMap<>();

    @Option(names = "--registry", paramLabel = "NAME=VALUE", description = "A registry client setting; repeatable.")
    private Map<String, String> registry = new LinkedHashMap<>();

    /** The options that name this broker and registry. It may hold a password, unless they are the embedded ones. */
    String addresses() {
        return "--bootstrap-server " + bootstrapServer + " --schema-registry-url " + registryUrl;
    }

    /** The same as {@link #cluster}, or the embedded cluster that {@code run} starts from the same configuration. */
    Cluster ofRun() {
        Given given = new Given(spec);
        if (!given.has("--bootstrap-server")) {
            Configuration configuration = given.configuration();
            configuration.value("port").ifPresent(port -> bootstrapServer = "127.0.0.1:" + port);
            configuration
                    .value("registry-port")
                    .ifPresent(port -> given.suggest("--schema-registry-url", "http://127.0.0.1:" + port));
        }
        return cluster();
    }

    Cluster cluster() {
        Configuration configuration = (Configuration) spec.commandLine().getDefaultValueProvider();
        try {
            return new Cluster(
                    bootstrapServer,
                    registryUrl,
                    new Topics(topicPrefix),
                    configuration.clientSettings("kafka", kafka),
                    configuration.clientSettings("registry", registry));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }
}
