package las.cli;

import java.io.PrintWriter;
import las.cli.dev.DevCluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "dev", description = "Run a Kafka broker and a schema registry on loopback. They keep their data.")
final class DevCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private DevOptions options;

    @Override
    public void run() {
        Shutdown shutdown = Shutdown.hold(spec);
        try (DevCluster dev = options.start()) {
            PrintWriter out = spec.commandLine().getOut();
            out.println("--bootstrap-server " + dev.bootstrapServer() + " --schema-registry-url " + dev.registryUrl());
            spec.commandLine().getErr().println("Ready. Data is in " + options.dataDir() + ". Ctrl-C stops.");
            shutdown.await();
        }
    }
}
