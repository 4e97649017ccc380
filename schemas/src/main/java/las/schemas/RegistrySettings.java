package las.schemas;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The user's registry settings, which have Confluent's names. Those that ask for what our own client cannot do are refused
 * here, since going on without them would look like a wrong password.
 */
final class RegistrySettings {
    static final String SERDE_CLASS = "serde.class";

    /** Confluent's Java client takes TLS settings only with this before their names. We take both forms. */
    private static final String NAMESPACE = "schema.registry.";

    private static final String URL = NAMESPACE + "url";
    private static final String REGISTERS = "auto.register.schemas";
    private static final String USER_INFO = "basic.auth.user.info";
    private static final String BASIC_SOURCE = "basic.auth.credentials.source";
    private static final String TOKEN = "bearer.auth.token";
    private static final String BEARER_SOURCE = "bearer.auth.credentials.source";

    /** The header that each of these settings is sent in, beside a bearer token. */
    private static final Map<String, String> BEARER_HEADERS = Map.of(
            "bearer.auth.logical.cluster", "target-sr-cluster",
            "bearer.auth.identity.pool.id", "Confluent-Identity-Pool-Id");

    private static final Set<String> KNOWN = Set.of("url", REGISTERS, USER_INFO, BASIC_SOURCE, TOKEN, BEARER_SOURCE);
    private static final Pattern KNOWN_TLS =
            Pattern.compile("ssl\\.((trust|key)store\\.(location|password|type)|key\\.password)");

    private final List<URI> urls;
    private final Map<String, String> given;

    /** The settings without {@link #NAMESPACE}. */
    private final Map<String, String> plain = new HashMap<>();

    /** Throws an {@link IllegalArgumentException} that names what is wrong, and never a value that may be secret. */
    RegistrySettings(String urlList, Map<String, String> settings) {
        urls = Arrays.stream(urlList.split(",", -1))
                .map(url -> parse(url.strip()))
                .toList();
        given = new HashMap<>(settings);
        given.put(URL, String.join(",", urls.stream().map(URI::toString).toList()));
        given.forEach((name, value) -> {
            if (name.startsWith(NAMESPACE)) {
                plain.putIfAbsent(name.substring(NAMESPACE.length()), value);
            } else {
                plain.put(name, value);
            }
        });
        if (serdeClass().isEmpty()) {
            checkCredentials();
        } else if (plain.getOrDefault("value.schema.id.serializer", "").endsWith("HeaderSchemaIdSerializer")) {
            throw refusal(
                    "value.schema.id.serializer",
                    "asks for the schema id in a header, which las reads but does" + " not write. Leave it out.");
        }
    }

    List<URI> urls() {
        return urls;
    }

    Optional<String> serdeClass() {
        return Optional.ofNullable(given.get(SERDE_CLASS));
    }

    boolean registers() {
        return !"false".equalsIgnoreCase(plain.getOrDefault(REGISTERS, "").strip());
    }

    /** Every setting, by its name without {@code schema.registry.} before it. Never log it. */
    Map<String, String> values() {
        return plain;
    }

    /** The names that our own client does nothing with. */
    List<String> unknown() {
        return plain.keySet().stream()
                .filter(name -> !KNOWN.contains(name)
                        && !BEARER_HEADERS.containsKey(name)
                        && !KNOWN_TLS.matcher(name).matches())
                .map(RegistrySettings::printable)
                .sorted()
                .toList();
    }

    /** The setting to check when the registry does not accept the credentials. */
    String credentialsName() {
        return value(TOKEN).isPresent() ? TOKEN : USER_INFO;
    }

    /** The headers that tell the registry at {@code url} who is asking. */
    Map<String, String> credentials(URI url) {
        Map<String, String> headers = new HashMap<>();
        Optional.ofNullable(plain.getOrDefault(USER_INFO, url.getUserInfo()))
                .map(user -> Base64.getEncoder().encodeToString(user.getBytes(StandardCharsets.UTF_8)))
                .ifPresent(user -> headers.put("Authorization", "Basic " + user));
        value(TOKEN).ifPresent(token -> headers.put("Authorization", "Bearer " + token));
        BEARER_HEADERS.forEach((name, header) -> value(name).ifPresent(value -> headers.put(header, value)));
        return headers;
    }

    /** All that was given, and what Confluent's serde needs besides to do as our own would. What was given wins. */
    Map<String, String> forSerdeClass() {
        Map<String, String> settings = new HashMap<>(given);
        // Otherwise it registers the generated class's schema, whose Java hints make it differ from the .avsc file.
        settings.putIfAbsent("avro.remove.java.properties", "true");
        given.forEach((name, value) -> {
            if (name.startsWith("ssl.")) {
                settings.putIfAbsent(NAMESPACE + name, value);
            }
        });
        // It sends no credentials without a source, and refuses two sources.
        if (value(BASIC_SOURCE).isEmpty() && value(BEARER_SOURCE).isEmpty()) {
            if (value(TOKEN).isPresent()) {
                settings.put(BEARER_SOURCE, "STATIC_TOKEN");
            } else if (value(USER_INFO).isPresent()) {
                settings.put(BASIC_SOURCE, "USER_INFO");
            } else if (urls.get(0).getUserInfo() != null) {
                settings.put(BASIC_SOURCE, "URL");
            }
        }
        return settings;
    }

    private void checkCredentials() {
        String otherSerde = ", or name Confluent's serde in " + SERDE_CLASS + ".";
        if (!value(BASIC_SOURCE).orElse("URL").matches("USER_INFO|URL")) {
            throw refusal(BASIC_SOURCE, "can only be USER_INFO or URL. Give " + USER_INFO + otherSerde);
        }
        if (!value(BEARER_SOURCE).orElse("STATIC_TOKEN").equals("STATIC_TOKEN")) {
            throw refusal(BEARER_SOURCE, "can only be STATIC_TOKEN: las fetches no tokens. Give " + TOKEN + otherSerde);
        }
        for (String name : plain.keySet().stream().sorted().toList()) {
            if (!name.startsWith("bearer.auth.") || value(name).isEmpty()) {
                continue;
            }
            if (!KNOWN.contains(name) && !BEARER_HEADERS.containsKey(name)) {
                throw refusal(name, "is not supported: las fetches no tokens. Give " + TOKEN + " instead" + otherSerde);
            }
            if (value(TOKEN).isEmpty()) {
                throw refusal(name, "is of no use without " + TOKEN + ". Give that too.");
            }
            if (!value(name).orElseThrow().matches("[!-~]+")) {
                throw refusal(name, "holds a space or a character that is not ASCII. Give the bare value.");
            }
        }
        if (value(TOKEN).isPresent() && value(USER_INFO).isPresent()) {
            throw refusal(TOKEN, "cannot go with " + USER_INFO + ". Leave one out.");
        }
    }

    private Optional<String> value(String name) {
        return Optional.ofNullable(plain.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    private static IllegalArgumentException refusal(String name, String why) {
        return new IllegalArgumentException("the registry setting " + printable(name) + " " + why);
    }

    /** A secret that was given in the place of a name is not repeated. */
    private static String printable(String name) {
        return name.matches("[a-z][A-Za-z._-]{0,80}") ? name : "(a name that is not plain)";
    }

    private static URI parse(String url) {
        if (url.matches("https?://[^/\\s]+(/[^\\s?#]*)?")) {
            try {
                return URI.create(url);
            } catch (IllegalArgumentException e) {
                // Its message repeats the URL, which may hold a password; the one below does not.
            }
        }
        throw new IllegalArgumentException(
                "--schema-registry-url is not a URL such as http://localhost:8081, or several with commas between.");
    }
}
