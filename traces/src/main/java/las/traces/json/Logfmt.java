package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.regex.Pattern;
import las.traces.text.Unreadable;

/** Lines of {@code name=value} pairs, with quotes around a value that holds a space. */
public final class Logfmt {
    private static final Pattern START =
            Pattern.compile("\\s*+[\\w.@-]++=(?:\"(?:[^\"\\\\]++|\\\\.)*+\"|[^ \"]*+) ++[\\w.@-]++=");

    private Logfmt() {}

    public static boolean startsPairs(String line) {
        return START.matcher(line).lookingAt();
    }

    static JsonNode object(String line) throws Unreadable {
        ObjectNode object = JsonNodeFactory.instance.objectNode();
        for (int at = 0; at < line.length(); at++) {
            int name = at;
            while (at < line.length() && line.charAt(at) > ' ' && line.charAt(at) != '=') {
                at++;
            }
            if (line.startsWith("=", at)) {
                StringBuilder value = new StringBuilder();
                String key = line.substring(name, at);
                at = readValue(line, at + 1, value);
                object.put(key, value.toString());
            }
        }
        if (object.isEmpty()) {
            throw new Unreadable("it has no name=value pairs: " + Unreadable.quote(line));
        }
        return object;
    }

    /** Returns where the value ends. */
    private static int readValue(String line, int from, StringBuilder value) throws Unreadable {
        boolean quoted = line.startsWith("\"", from);
        int at = quoted ? from + 1 : from;
        for (; at < line.length() && (quoted ? line.charAt(at) != '"' : line.charAt(at) > ' '); at++) {
            at += quoted && line.charAt(at) == '\\' && at + 1 < line.length() ? 1 : 0;
            value.append(line.charAt(at));
        }
        if (quoted && at == line.length()) {
            throw new Unreadable("a quote in it does not close: " + Unreadable.quote(line));
        }
        return at;
    }
}
