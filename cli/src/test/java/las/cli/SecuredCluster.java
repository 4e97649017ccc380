package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import las.cli.dev.DevCluster;
import las.schemas.Cluster;
import las.schemas.Topics;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * The embedded broker with passwords and Kafka's own authorizer. A proxy before the embedded registry lets a user post only
 * to the subjects that it has a right on.
 */
final class SecuredCluster implements AutoCloseable {
    private static final int USERS = 80;
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    private final DevCluster dev;
    private final Admin admin;
    private final HttpServer proxy;
    private final HttpClient http = HttpClient.newHttpClient();
    private final Map<String, User> users = new ConcurrentHashMap<>();

    /** One user, on the topics of one prefix. */
    final class User {
        /** The paths that it has posted to at the registry. */
        final List<String> posts = new CopyOnWriteArrayList<>();

        private final String name;
        private final String prefix;
        private final List<Right> rights = new CopyOnWriteArrayList<>();

        private User(String name, String prefix) {
            this.name = name;
            this.prefix = prefix;
            users.put(name, this);
        }

        /** Returns once the broker goes by the new rights. */
        User grant(List<Right> more) throws Exception {
            rights.addAll(more);
            List<AclBinding> acls = acls(more);
            admin.createAcls(acls).all().get();
            await().atMost(Processes.PATIENCE)
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> admin.describeAcls(AclBindingFilter.ANY)
                            .values()
                            .get()
                            .containsAll(acls));
            return this;
        }

        void revokeAll() throws Exception {
            admin.deleteAcls(acls(rights).stream().map(AclBinding::toFilter).toList())
                    .all()
                    .get();
        }

        Cluster cluster() {
            return new Cluster(dev.bootstrapServer(), registryUrl(), new Topics(prefix), login(name), registry());
        }

        List<String> options() {
            List<String> options =
                    new ArrayList<>(new TestCluster(dev.bootstrapServer(), registryUrl(), prefix).options());
            login(name).forEach((setting, value) -> options.add("--kafka=" + setting + "=" + value));
            registry().forEach((setting, value) -> options.add("--registry=" + setting + "=" + value));
            return options;
        }

        private Map<String, String> registry() {
            return Map.of("bearer.auth.token", name);
        }

        private List<AclBinding> acls(List<Right> some) {
            return some.stream()
                    .filter(right -> !right.resource().equals("subject"))
                    .map(right -> new AclBinding(
                            pattern(right),
                            new AccessControlEntry(
                                    "User:" + name,
                                    "*",
                                    AclOperation.fromString(right.operation()),
                                    AclPermissionType.ALLOW)))
                    .toList();
        }

        private boolean mayPost(String path) {
            return name.equals("admin")
                    || rights.stream()
                            .filter(right -> right.resource().equals("subject"))
                            .anyMatch(right -> path.equals("/subjects/" + right.name()
                                    + (right.operation().equals("Write") ? "/versions" : "")));
        }
    }

    SecuredCluster(Path directory) throws IOException {
        String passwords = IntStream.range(0, USERS)
                .mapToObj(user -> " user_u" + user + "=\"secret\"")
                .collect(Collectors.joining());
        dev = new DevCluster(
                directory,
                0,
                0,
                Map.of(
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        // The broker reaches its controller with no password.
                        "super.users", "User:admin;User:ANONYMOUS",
                        "listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name", "PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config",
                                LOGIN + "username=\"admin\" password=\"secret\" user_admin=\"secret\"" + passwords
                                        + ";"));
        proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", this::pass);
        proxy.start();
        admin = administrator("las").cluster().admin();
    }

    Admin admin() {
        return admin;
    }

    User administrator(String prefix) {
        return new User("admin", prefix);
    }

    /** A new user, with these rights and no others. */
    User user(String prefix, List<Right> rights) throws Exception {
        return new User("u" + users.size(), prefix).grant(rights);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        proxy.stop(0);
        dev.close();
    }

    private String registryUrl() {
        return "http://127.0.0.1:" + proxy.getAddress().getPort();
    }

    private static Map<String, String> login(String user) {
        return Map.of(
                "security.protocol", "SASL_PLAINTEXT",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config", LOGIN + "username=\"" + user + "\" password=\"secret\";");
    }

    private static ResourcePattern pattern(Right right) {
        return switch (right.resource()) {
            case "topic" -> new ResourcePattern(ResourceType.TOPIC, right.name(), PatternType.LITERAL);
            case "group" -> new ResourcePattern(ResourceType.GROUP, right.name(), PatternType.LITERAL);
            case "topics that start with" ->
                new ResourcePattern(ResourceType.TOPIC, right.name(), PatternType.PREFIXED);
            case "transactional ids that start with" ->
                new ResourcePattern(ResourceType.TRANSACTIONAL_ID, right.name(), PatternType.PREFIXED);
            default -> throw new IllegalArgumentException(right.toString());
        };
    }

    private void pass(HttpExchange exchange) throws IOException {
        try (exchange) {
            User user = users.get(
                    exchange.getRequestHeaders().getFirst("Authorization").replace("Bearer ", ""));
            String path = exchange.getRequestURI().getPath();
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(dev.registryUrl() + path));
            if (exchange.getRequestMethod().equals("POST")) {
                user.posts.add(path);
                request.POST(HttpRequest.BodyPublishers.ofByteArray(
                        exchange.getRequestBody().readAllBytes()));
                if (!user.mayPost(path)) {
                    reply(exchange, 403, "{\"error_code\":40301}".getBytes(UTF_8));
                    return;
                }
            }
            HttpResponse<byte[]> answer = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                    .join();
            reply(exchange, answer.statusCode(), answer.body());
        }
    }

    private static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}
