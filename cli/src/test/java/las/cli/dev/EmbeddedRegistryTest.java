package las.cli.dev;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRegistryTest {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path directory;

    private static String call(EmbeddedRegistry registry, String path, String schema)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(registry.url() + path));
        if (schema != null) {
            request.POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(Map.of("schema", schema))));
        }
        HttpResponse<String> response =
                HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.headers().firstValue("Content-Type")).contains("application/vnd.schemaregistry.v1+json");
        return response.statusCode() + " " + response.body();
    }

    @Test
    void itAnswersAsConfluentsDoesAndKeepsItsSchemas() throws Exception {
        try (EmbeddedRegistry registry = new EmbeddedRegistry(directory.resolve("registry.json"), 0)) {
            assertThat(call(registry, "/subjects/a/versions", "\"int\"")).isEqualTo("200 {\"id\":1}");
            assertThat(call(registry, "/subjects/a/versions?normalize=false", "\"long\""))
                    .isEqualTo("200 {\"id\":2}");
            assertThat(call(registry, "/subjects/b/versions", "{ \"type\": \"int\" }"))
                    .isEqualTo("200 {\"id\":1}");
            assertThat(call(registry, "/subjects/a/versions", "\"string\"")).startsWith("409");
            assertThat(call(registry, "/subjects/a/versions", "{"))
                    .startsWith("422")
                    .contains("42201");
        }
        try (EmbeddedRegistry registry = new EmbeddedRegistry(directory.resolve("registry.json"), 0)) {
            assertThat(call(registry, "/schemas/ids/2?subject=a", null)).isEqualTo("200 {\"schema\":\"\\\"long\\\"\"}");
            assertThat(call(registry, "/subjects/a/versions/latest", null))
                    .isEqualTo("200 {\"subject\":\"a\",\"id\":2,\"version\":2,\"schema\":\"\\\"long\\\"\"}")
                    .isEqualTo(call(registry, "/subjects/a", "\"long\""));
            assertThat(call(registry, "/schemas/ids/-2147483648", null))
                    .startsWith("404")
                    .contains("40403");
            assertThat(call(registry, "/associations/resources/x", null))
                    .startsWith("404")
                    .contains("error_code");
        }
    }
}
