package las.cli.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevClusterIT {
    @TempDir
    Path directory;

    @Test
    void anInterruptedThreadStillStartsAndStopsTheBrokerCleanly() {
        Thread.currentThread().interrupt();

        new DevCluster(directory, 0, 0).close();

        assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
        assertThat(directory.resolve("kafka/.kafka_cleanshutdown")).exists();
    }

    @Test
    void aPortIsHeldFromTheMomentItIsChosen() throws IOException {
        try (BoundPorts ports = new BoundPorts()) {
            int port = ports.bind(0);

            assertThatThrownBy(() -> new DevCluster(directory, port, 0))
                    .hasMessageContainingAll("cannot listen on 127.0.0.1:" + port, "--port");
        }
    }
}
