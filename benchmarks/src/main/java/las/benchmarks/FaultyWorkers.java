package las.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.cli.Main;

/**
 * Closes the loop in real time, through real processes: {@code watch -}, {@code schedule} and {@code actuate http} run a
 * {@link RealTimePool} for each fault, kind of traffic and quality of reports. Steps last 2 s, and the deadline is 20 s.
 */
final class FaultyWorkers {
    private static final int TICK_MILLIS = 50;
    private static final int LINE_MILLIS = 500;
    private static final int DRAIN_MILLIS = 40_000;
    private static final String ALL = "all";
    private static final String UNDATED = "undated";

    private static final ObjectMapper JSON = new ObjectMapper();

    private record Line(long dueMillis, String text) {}

    private final Bench bench;
    private final String prefix;
    private final List<RealTimePool> pools;
    private final List<Process> processes = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private final HttpClient http = HttpClient.newHttpClient();
    private final String scheduler;
    private final String actuator;
    private final PrintWriter watch;

    /** Starts the pipeline for the pools whose replicas take this long to start. */
    private FaultyWorkers(Bench bench, int startupMillis) throws IOException, InterruptedException {
        this.bench = bench;
        prefix = "startup-" + startupMillis;
        pools = pools(startupMillis);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> processes.forEach(Process::destroyForcibly)));
        start(
                "schedule",
                "--step",
                "2s",
                "--deadline",
                "20s",
                "--startup",
                startupMillis + "ms",
                "--http-port",
                "0",
                "--state-dir",
                bench.scratch().resolve(prefix).toString());
        scheduler = address("schedule");
        start(
                "actuate",
                "http",
                "--capacity",
                String.valueOf(RealTimePool.CAPACITY),
                "--max",
                "60",
                "--http-port",
                "0");
        actuator = address("actuate");
        watch = new PrintWriter(start("watch", "-").getOutputStream(), false, StandardCharsets.UTF_8);
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Bench bench = Bench.from(args);
        List<FaultyWorkers> pipelines = new ArrayList<>();
        for (int startup : Arrays.stream(RealTimePool.Fault.values())
                .mapToInt(fault -> fault.startupMillis)
                .distinct()
                .toArray()) {
            pipelines.add(new FaultyWorkers(bench, startup));
        }
        for (FaultyWorkers pipeline : pipelines) {
            while (!pipeline.isIdle()) {
                pipelines.forEach(each ->
                        each.pools.forEach(pool -> each.watch.println(pool.line(pool.key.endsWith("unreliable")))));
                pipelines.forEach(each -> each.watch.flush());
                Thread.sleep(LINE_MILLIS);
            }
        }
        long started = System.nanoTime();
        long nextLine = 0;
        for (long millis = 0;
                millis < RealTimePool.TRAFFIC_MILLIS + DRAIN_MILLIS;
                millis = (System.nanoTime() - started) / 1_000_000) {
            boolean reports = millis >= nextLine;
            nextLine = reports ? millis + LINE_MILLIS : nextLine;
            for (FaultyWorkers pipeline : pipelines) {
                pipeline.tick(millis, reports);
            }
            Thread.sleep(TICK_MILLIS);
        }
        System.out.println(RealTimePool.header());
        for (FaultyWorkers pipeline : pipelines) {
            pipeline.printRows();
        }
    }

    private static List<RealTimePool> pools(int startupMillis) {
        List<RealTimePool> pools = new ArrayList<>();
        for (RealTimePool.Fault fault : RealTimePool.Fault.values()) {
            for (String traffic :
                    fault.startupMillis == startupMillis ? List.of("steady", "bursty") : List.<String>of()) {
                for (String lines : List.of(ALL, "unreliable", UNDATED)) {
                    String name =
                            fault.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ", " + traffic + ", " + lines;
                    pools.add(new RealTimePool(name, fault, traffic.equals("bursty")));
                }
            }
        }
        return pools;
    }

    /** Whether every pool has a command, which is for no replicas. */
    private boolean isIdle() throws IOException, InterruptedException {
        if (!processes.stream().allMatch(Process::isAlive)) {
            throw new IllegalStateException("a process has ended: " + log("schedule") + log("actuate") + log("watch"));
        }
        return replicas().values().stream().filter(count -> count == 0).count() == pools.size();
    }

    /**
     * Of an unreliable pool's lines, a third are lost, a third of the rest doubled, and each copy is up to 2 s late. An
     * undated pool's are the same, and do not say when they were measured.
     */
    private void tick(long millis, boolean reports) throws IOException, InterruptedException {
        Map<String, Integer> replicas = replicas();
        for (RealTimePool pool : pools) {
            pool.advance(millis, replicas.getOrDefault(pool.key, 0));
            if (reports && pool.key.endsWith(ALL)) {
                lines.add(new Line(millis, pool.line(false)));
            } else if (reports && random.nextInt(3) > 0) {
                for (int copies = random.nextInt(3) == 0 ? 2 : 1; copies > 0; copies--) {
                    lines.add(new Line(millis + random.nextInt(2_000), pool.line(!pool.key.endsWith(UNDATED))));
                }
            }
        }
        lines.stream().filter(line -> line.dueMillis() <= millis).forEach(line -> watch.println(line.text()));
        lines.removeIf(line -> line.dueMillis() <= millis);
        watch.flush();
    }

    private Map<String, Integer> replicas() throws IOException, InterruptedException {
        Map<String, Integer> replicas = new HashMap<>();
        for (JsonNode key : JSON.readTree(get(actuator + "/keys"))) {
            replicas.put(key.path("key").asText(), key.path("replicas").asInt());
        }
        return replicas;
    }

    private void printRows() throws IOException, InterruptedException {
        String metrics = get(scheduler + "/metrics");
        for (RealTimePool pool : pools) {
            String series = "las_missed_work_total{clock=\"live\",key=\"" + pool.key + "\"} ";
            String line = metrics.lines()
                    .filter(each -> each.startsWith(series))
                    .findFirst()
                    .orElseThrow();
            System.out.println(pool.row(Double.parseDouble(line.substring(series.length()))));
        }
    }

    private Process start(String... words) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-Djava.io.tmpdir=" + bench.scratch(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(words));
        command.addAll(List.of(
                "--bootstrap-server",
                bench.bootstrapServer(),
                "--schema-registry-url",
                bench.registryUrl(),
                "--topic-prefix",
                prefix));
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(logFile(words[0]).toFile())
                .start();
        processes.add(process);
        return process;
    }

    /** Waits until the command that was started last has said where it listens. */
    private String address(String command) throws IOException, InterruptedException {
        while (processes.get(processes.size() - 1).isAlive()) {
            Matcher url = Pattern.compile("(http://[\\d.:]+)/").matcher(log(command));
            if (url.find()) {
                return url.group(1);
            }
            Thread.sleep(TICK_MILLIS);
        }
        throw new IllegalStateException(command + " has ended: " + log(command));
    }

    private String log(String command) throws IOException {
        return Files.readString(logFile(command));
    }

    private Path logFile(String command) {
        return bench.scratch().resolve(prefix + "-" + command + ".log");
    }

    private String get(String url) throws IOException, InterruptedException {
        return http.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
                .body();
    }
}
