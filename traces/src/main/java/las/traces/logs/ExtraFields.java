package las.traces.logs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import las.traces.read.Note;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a log adds after the common or combined ones. They are {@code extra1}, {@code extra2} and so on, and
 * one that is written as {@code name=value} also has its name.
 *
 * <p>A bare number may be a status, a length or a port, so {@code duration} is only what shows itself to be one.
 */
final class ExtraFields {
    private static final int NONE = -1;
    private static final int MAX_FIELDS = 100;
    private static final String EXTRA = "extra";
    private static final List<String> DURATION_NAMES = List.of("rt", "request_time", "duration");

    /** nginx joins the values of several upstreams with ", " and " : ". */
    private static final Pattern FIELD = Pattern.compile(
            "(?:[\\w-]{1,64}=)?+(?:\"(?:[^\"\\\\]++|\\\\.)*+\"?|\\[[^]]*+]?|[^ ]++(?:(?:(?<=,) | : )[^ ]++)*+)");

    private static final Pattern INGRESS = Pattern.compile(" \\d++ (?<duration>\\d++\\.\\d++) \\[(?<upstream>[^]]*+)]");
    private static final Pattern SECONDS = Pattern.compile("\\d{1,5}\\.\\d++");
    private static final Pattern NGINX_SECONDS = Pattern.compile("\\d{1,5}\\.\\d{3}");
    private static final Pattern WHOLE = Pattern.compile("\\d++");
    private static final Pattern MILLIS = Pattern.compile("\\d++(?:\\.\\d++)?ms");

    private final List<List<String>> sample;

    /** Which bare field is the duration. */
    private final int position;

    private final boolean amongSeveral;

    /** {@code rests} is what the first lines have after their usual fields. */
    ExtraFields(List<String> rests) {
        sample = rests.stream()
                .filter(rest -> named(rest, "duration") == null)
                .map(ExtraFields::split)
                .toList();
        List<Integer> seconds = positions(NGINX_SECONDS).isEmpty() ? positions(SECONDS) : positions(NGINX_SECONDS);
        List<Integer> whole = positions(WHOLE);
        amongSeveral = seconds.size() > 1;
        if (seconds.isEmpty()) {
            position = whole.size() == 1 && isLast(whole.get(0)) && !isStatusOrPort(whole.get(0)) ? whole.get(0) : NONE;
        } else {
            // The time of the whole request covers those of its parts, such as the wait for an upstream.
            position = seconds.stream()
                    .filter(one -> seconds.stream().allMatch(other -> covers(one, other)))
                    .findFirst()
                    .orElse(NONE);
        }
    }

    private static List<String> split(String rest) {
        return FIELD.matcher(rest)
                .results()
                .limit(MAX_FIELDS)
                .map(field -> field.group().replace("\"", ""))
                .toList();
    }

    /** The places where some lines have such a number, and nearly all others a dash or a list. */
    private List<Integer> positions(Pattern number) {
        return IntStream.range(0, sample.stream().mapToInt(List::size).max().orElse(0))
                .filter(at -> column(at).anyMatch(number.asMatchPredicate())
                        && 10
                                        * column(at)
                                                .filter(value -> !value.matches("[-\\d., :]++"))
                                                .count()
                                <= sample.size())
                .boxed()
                .toList();
    }

    private Stream<String> column(int at) {
        return sample.stream().filter(fields -> at < fields.size()).map(fields -> fields.get(at));
    }

    private boolean isLast(int at) {
        return 2 * sample.stream().filter(fields -> fields.size() > at + 1).count() < sample.size();
    }

    private boolean isStatusOrPort(int at) {
        return column(at)
                .allMatch(value -> value.matches("-|80|443|8080|8443|20[0146]|30[123478]|40[01345]|429|499|50[0234]"));
    }

    private boolean covers(int one, int other) {
        long shorter = sample.stream()
                .filter(fields -> seconds(fields, one) + 0.002 < seconds(fields, other))
                .count();
        return 20 * shorter <= sample.size();
    }

    private static double seconds(List<String> fields, int at) {
        return at < fields.size() && SECONDS.matcher(fields.get(at)).matches() ? Double.parseDouble(fields.get(at)) : 0;
    }

    /** {@code name} is in lower case. */
    @Nullable
    String field(String rest, String name) {
        if (name.startsWith(EXTRA) && name.matches(EXTRA + "[1-9]\\d?")) {
            return at(split(rest), Integer.parseInt(name.substring(EXTRA.length())) - 1);
        }
        String value = named(rest, name);
        return value == null && name.equals("duration") ? at(split(rest), position) : value;
    }

    private static @Nullable String at(List<String> fields, int at) {
        return at >= 0 && at < fields.size() ? fields.get(at) : null;
    }

    /** A field that its name, its unit or its neighbours make certain. Traefik ends a line with milliseconds. */
    private static @Nullable String named(String rest, String name) {
        boolean duration = name.equals("duration");
        Matcher ingress = INGRESS.matcher(rest);
        if ((duration || name.equals("upstream")) && ingress.lookingAt()) {
            return ingress.group(name);
        }
        List<String> fields = rest.indexOf('=') >= 0 || rest.endsWith("ms") ? split(rest) : List.of();
        for (String field : fields) {
            String label = field.substring(0, Math.max(0, field.indexOf('='))).toLowerCase(Locale.ROOT);
            if (duration ? DURATION_NAMES.contains(label) : !label.isEmpty() && label.equals(name)) {
                return field.substring(label.length() + 1).replaceFirst("(?<=\\d)ms$", "");
            }
        }
        String last = at(fields, fields.size() - 1);
        return duration && last != null && MILLIS.matcher(last).matches() ? last.replace("ms", "") : null;
    }

    List<String> names(String rest) {
        List<String> names = new ArrayList<>(List.of("duration", "upstream"));
        List<String> fields = split(rest);
        for (int i = 0; i < fields.size(); i++) {
            names.add(fields.get(i).matches("[\\w-]++=.*") ? fields.get(i).replaceFirst("=.*", "") : EXTRA + (i + 1));
        }
        return names;
    }

    /** Present when the duration was told by its place. */
    Optional<Note> note() {
        return position == NONE
                ? Optional.empty()
                : Optional.of(Note.assumption(
                        Note.Figure.WORK,
                        "The duration was taken from " + EXTRA + (position + 1) + ", the "
                                + (amongSeveral ? "largest of the times" : "one number that fits")
                                + " among the fields that follow the usual ones."
                                + " Give --work-field another, counted from " + EXTRA + "1, if that is wrong."));
    }
}
