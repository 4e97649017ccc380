package las.stream.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import las.schemas.Cluster;
import las.schemas.Topics;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.junit.jupiter.api.Test;

class StreamSettingsTest {
    private static Cluster cluster(Map<String, String> kafka) {
        return new Cluster("unused:1", "http://unused", Topics.DEFAULT, kafka, Map.of());
    }

    @Test
    void arrivalsAreBundledUnlessAHandlerCouldSkipAWholeBundle() {
        Map<String, String> skipping =
                Map.of("processing.exception.handler", LogAndContinueProcessingExceptionHandler.class.getName());

        assertThat(StreamSettings.bundled(cluster(Map.of()))).containsExactly("las.job-arrivals");
        assertThat(StreamSettings.bundled(cluster(skipping))).isEmpty();
    }
}
