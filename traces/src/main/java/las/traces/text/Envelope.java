package las.traces.text;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the wrappers around a line said about it.
 *
 * @param time when the line was logged, as it was spelled
 * @param fields such as the pod or the stream
 */
public record Envelope(@Nullable String time, Map<String, String> fields) {
    /** This envelope joined with the one around it. Where both say the same thing, this one is closer to the source. */
    public Envelope inside(@Nullable Envelope outer) {
        if (outer == null) {
            return this;
        }
        Map<String, String> all = new LinkedHashMap<>(outer.fields);
        all.putAll(fields);
        boolean outerTime = time == null || (outer.time != null && Times.lacksYear(time));
        return new Envelope(outerTime ? outer.time : time, all);
    }

    /** Letter case in the name does not matter. */
    public @Nullable String field(String name) {
        for (Map.Entry<String, String> field : fields.entrySet()) {
            if (field.getKey().equalsIgnoreCase(name)) {
                return field.getValue();
            }
        }
        return null;
    }
}
