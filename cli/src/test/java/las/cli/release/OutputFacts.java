package las.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The shape of what the product prints and serves, without the figures in it. */
public final class OutputFacts {
    private static final Pattern TYPE = Pattern.compile("# TYPE (\\w+) (\\w+)");
    private static final Pattern SAMPLE = Pattern.compile("(\\w+)(\\{.*})? \\S+");
    private static final Pattern LABEL = Pattern.compile("\\w+=\"[^\"]*\"");

    private OutputFacts() {}

    /** The path and type of each value in a JSON document. */
    public static List<String> json(String source, JsonNode document) {
        List<String> facts = new ArrayList<>();
        walk(source + ": $", document, facts);
        return facts;
    }

    /** The status and media type of a route, and the fields or metrics in its answer. */
    public static List<String> route(String source, HttpResponse<String> answer) throws IOException {
        String type = answer.headers().firstValue("Content-Type").orElse("").replaceFirst(";.*", "");
        List<String> facts = new ArrayList<>(List.of(source + " answers " + answer.statusCode() + " in " + type));
        if (type.endsWith("json")) {
            facts.addAll(json(source, new ObjectMapper().readTree(answer.body())));
        } else if (answer.uri().getPath().equals("/metrics")) {
            answer.body().lines().forEach(line -> metric(source + ": ", line, facts));
        }
        return facts;
    }

    private static void walk(String path, JsonNode value, List<String> facts) {
        if (value.isObject()) {
            value.properties().forEach(field -> walk(path + "." + field.getKey(), field.getValue(), facts));
        } else if (value.isArray()) {
            value.forEach(item -> walk(path + "[]", item, facts));
        } else {
            facts.add(path + " is " + value.getNodeType().name().toLowerCase(Locale.ROOT));
        }
    }

    private static void metric(String source, String line, List<String> facts) {
        Matcher type = TYPE.matcher(line);
        Matcher sample = SAMPLE.matcher(line);
        if (type.matches()) {
            facts.add(source + type.group(1) + " is a " + type.group(2));
        } else if (sample.matches()) {
            facts.add(source + sample.group(1) + " has a value");
            LABEL.matcher(line)
                    .results()
                    .forEach(label -> facts.add(source + sample.group(1) + " has " + label.group()));
        }
    }
}
