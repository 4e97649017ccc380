package las.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import las.schemas.RegistryHttp.Answer;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls of Confluent's Schema Registry API that the serde needs.
 *
 * <p>Only a definite answer from the registry is final. A right that is refused is an {@link AuthorizationException}.
 * Anything else, from a refused connection to a proxy's error page or an expired password, is {@link Unavailable}. Neither
 * can make a good record look bad.
 */
final class RegistryClient {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);
    private static final int MAX_REFERENCES = 100;

    /** The registry gave no usable answer; the same call may work later. */
    static final class Unavailable extends RetriableException {
        private static final long serialVersionUID = 1L;

        Unavailable(String message) {
            super(message);
        }
    }

    private final RegistrySettings settings;
    private final RegistryHttp http;

    RegistryClient(RegistrySettings settings) {
        this.settings = settings;
        http = new RegistryHttp(settings);
        for (String name : settings.unknown()) {
            LOG.warn("The registry setting {} is unknown, and has no effect. Check its name, or leave it out.", name);
        }
    }

    /** Checks the address and the credentials with the one call that a reader makes, for an id that need not exist. */
    void checkAnswers() {
        Answer answer = http.send(new SchemaId.Numbered(0).path(), null);
        if (!hasSchema(answer) && !isNotFound(answer) && answer.status() != 403) {
            throw unavailable(answer);
        }
    }

    /** Returns the id of {@code schema}. It is only looked up when {@code create} is off or the registry forbids more. */
    int idOf(String subject, String schema, boolean create) {
        String body =
                JsonNodeFactory.instance.objectNode().put("schema", schema).toString();
        Answer answer = http.send(pathOf(subject) + (create ? "/versions" : ""), body);
        if (create && answer.status() == 403) {
            Answer known = http.send(pathOf(subject), body);
            answer = known.status() == 200 ? known : answer;
        }
        if (answer.status() == 200 && answer.body().path("id").isInt()) {
            return answer.body().path("id").intValue();
        }
        if (answer.errorCode() != 0 && (answer.status() == 409 || answer.status() == 422 || answer.status() == 404)) {
            throw new ServiceException("the schema registry at " + answer.server() + " does not take our schema for "
                    + subject + ": " + answer.body().path("message").asText()
                    + ". Register the .avsc file there, or use another --topic-prefix.");
        }
        throw failure(answer, (create ? "Write" : "Read") + " on the subject " + subject);
    }

    /**
     * The text of a schema, after those of the schemas that it refers to, each after its own. A {@link
     * SerializationException} means that the registry says that it lacks one.
     */
    List<String> schemaOf(SchemaId id) {
        Answer answer = http.send(id.path(), null);
        if (id instanceof SchemaId.Guid && answer.status() == 404 && !isNotFound(answer)) {
            // A registry from before GUIDs has no such route, which looks like a proxy whose registry is away.
            checkAnswers();
            throw new SerializationException("its header " + SchemaId.HEADER + " holds a GUID, and the registry cannot"
                    + " look one up. Have the writer put the schema id before the value");
        }
        if (isNotFound(answer)) {
            throw new SerializationException("the registry has no schema with id " + id
                    + ". Point the writer and the reader at the same registry");
        }
        List<String> texts = new ArrayList<>();
        collect(answer, "Read on the subject of schema " + id, new HashSet<>(), texts);
        return texts;
    }

    private void collect(Answer answer, String right, Set<String> seen, List<String> texts) {
        if (!hasSchema(answer)) {
            throw failure(answer, right);
        }
        for (JsonNode reference : answer.body().path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            // A version that was deleted softly still serves the schemas that refer to it.
            String path = pathOf(subject) + "/versions/" + version + "?deleted=true";
            if (!seen.add(path)) {
                continue;
            }
            if (seen.size() > MAX_REFERENCES) {
                throw new SerializationException(
                        "its schema has over " + MAX_REFERENCES + " references. Write it with a plainer one");
            }
            Answer referred = http.send(path, null);
            if (isNotFound(referred) || (referred.status() == 422 && referred.errorCode() != 0)) {
                throw new SerializationException("its schema refers to version " + version + " of the subject "
                        + subject + ", which the registry lacks. Register that");
            }
            collect(referred, "Read on the subject " + subject, seen, texts);
        }
        texts.add(answer.body().path("schema").textValue());
    }

    private static boolean hasSchema(Answer answer) {
        return answer.status() == 200 && answer.body().path("schema").isTextual();
    }

    /** Codes such as 40403 say that a subject, a version or a schema is missing. A plain 404 is a wrong path. */
    private static boolean isNotFound(Answer answer) {
        return answer.errorCode() / 100 == 404;
    }

    private static String pathOf(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }

    private RuntimeException failure(Answer answer, String right) {
        return answer.status() == 403
                ? new AuthorizationException("the schema registry at " + answer.server() + " refuses " + right
                        + " (status 403). Grant that, or check the registry setting " + settings.credentialsName()
                        + ".")
                : unavailable(answer);
    }

    private Unavailable unavailable(Answer answer) {
        return new Unavailable("the schema registry at " + answer.server() + " answered with status " + answer.status()
                + (answer.status() == 401
                        ? ". Check the registry setting " + settings.credentialsName() + "."
                        : ". Check --schema-registry-url."));
    }
}
