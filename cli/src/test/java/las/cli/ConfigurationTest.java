package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ConfigurationTest {
    @TempDir
    Path directory;

    @Test
    void aFlagWinsOverTheEnvironmentAndThatOverTheFile() throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "60\n");
        Path file = Files.writeString(
                directory.resolve("las.properties"), "policy = avr\ndeadline=20m\njson=true\ngrace=1s\n");
        Map<String, String> environment = Map.of("LAS_DEADLINE", "30m", "LAS_CONFIG", file.toString());

        assertThat(peak(Las.run("backtest", work, "--config", file))).isEqualTo(30);
        assertThat(peak(Las.runWith(environment, "backtest", work))).isEqualTo(20);
        assertThat(peak(Las.runWith(environment, "backtest", work, "--deadline", "40m")))
                .isEqualTo(15);
    }

    private static double peak(Las.Result result) {
        return result.json().at("/policies/avr/peak").asDouble();
    }

    @Test
    void clientSettingsComeInTheSameOrder() throws IOException {
        Path file = Files.writeString(
                directory.resolve("las.properties"),
                "kafka.a.b=file\nkafka.c.d=file\nkafka.e.f=file\nregistry.a.b=other\n");
        Configuration configuration = new Configuration(
                Map.of("LAS_KAFKA_C_D", "environment", "LAS_KAFKA_E_F", "environment"),
                new CommandLine(new DevCommand()),
                "--config=" + file);

        assertThat(configuration.clientSettings("kafka", Map.of("e.f", "flag")))
                .isEqualTo(Map.of("a.b", "file", "c.d", "environment", "e.f", "flag"));
    }

    @Test
    void aMisspelledSettingIsRefused() throws IOException {
        Path file = Files.writeString(directory.resolve("las.properties"), "dedline=20m\n");

        assertThat(Las.run("schedule", "--config", file).err()).contains("\"dedline\" is not a setting");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--kafka|security.protocol=SASL_PLAINTEXT|--kafka|sasl.mechanism=PLAIN|--kafka|sasl.jaas.config=a.Module required password=open hunter2;",
                "--kafka|ssl.key.password|hunter2",
                "--kafka|hunter2",
                "--kafk|ssl.key.password=hunter2",
                "--schema-registry-url|ftp://me:hunter2@localhost",
                "--kafka|ssl.key.password=a|hunter2"
            })
    void aSecretStaysOutOfErrors(String options) {
        Las.Result result =
                Las.run("actuate", "print", "--bootstrap-server", "127.0.0.1:1", List.of(options.split("\\|")));

        assertThat(result.exitCode()).isNotZero();
        assertThat(result.err()).startsWith("las: ").doesNotContain("hunter2");
    }
}
