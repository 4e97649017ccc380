package las.cli;

import java.nio.file.Path;
import las.cli.dev.DevCluster;
import picocli.CommandLine.Option;

/** The options of the embedded broker and registry. */
final class DevOptions {
    @Option(
            names = "--port",
            defaultValue = "9092",
            converter = Port.class,
            description = "The broker's port; 0 takes a free one (default: ${DEFAULT-VALUE}).")
    private int port;

    @Option(
            names = "--registry-port",
            defaultValue = "8081",
            paramLabel = "<port>",
            converter = Port.class,
            description = "The registry's port; 0 takes a free one (default: ${DEFAULT-VALUE}).")
    private int registryPort;

    @Option(
            names = "--data-dir",
            defaultValue = "${sys:user.home}/.las/dev",
            paramLabel = "DIR",
            description = "Where topics and schemas are kept (default: ~/.las/dev).")
    private Path dataDir;

    Path dataDir() {
        return dataDir;
    }

    DevCluster start() {
        return new DevCluster(dataDir, port, registryPort);
    }
}
