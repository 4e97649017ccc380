package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import las.cli.dev.DevCluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "dev", description = "Run a Kafka broker and a schema registry on loopback. They keep their data.")
final class DevCommand implements Runnable {
    @Spec
    private CommandSpec spec;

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

    @Override
    public void run() {
        Shutdown shutdown = Shutdown.hold(spec);
        try (DevCluster dev = new DevCluster(dataDir, port, registryPort)) {
            PrintWriter out = spec.commandLine().getOut();
            out.println("--bootstrap-server " + dev.bootstrapServer() + " --schema-registry-url " + dev.registryUrl());
            spec.commandLine().getErr().println("Ready. Data is in " + dataDir + ". Ctrl-C stops.");
            shutdown.await();
        }
    }
}
