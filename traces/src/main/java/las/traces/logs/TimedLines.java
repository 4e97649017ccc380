package las.traces.logs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.read.LogFormat;
import las.traces.read.Note;
import las.traces.text.Amount;
import las.traces.text.Line;
import las.traces.text.Messages;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Any log whose lines have a time in a known spelling, or come in a wrapper that has one. Each line is one request. Where
 * some lines name an HTTP request, only those are.
 */
public final class TimedLines implements LogFormat {
    private static final int CHARS_SEARCHED = 1000;
    private static final String MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}";
    private static final String CLOCK = "\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?(?: ?[AP]M)?";
    private static final String ZONE = "(?: ?(?:Z|UTC|GMT))?(?: ?[-+]\\d\\d:?\\d\\d(?![\\d.]))?";
    private static final Pattern TIME = Pattern.compile("(?:(?<![\\d/=.])|(?<=(?:^| )(?:time|ts|timestamp)=))(?:"
            + "(?:\\d{4}[-/.]\\d\\d[-/.]\\d\\d|\\d\\d?[-/ ]" + MONTH + "[-/ ]\\d{4}|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|"
            + MONTH + " \\d\\d?, \\d{4})"
            + "(?:[T:_]|,? (?:- )?)" + CLOCK + ZONE
            + "|" + MONTH + " {1,2}\\d\\d? " + CLOCK + "(?:(?: UTC| GMT)? [12]\\d{3}(?![\\d.:]))?"
            + "|(?<=^\\[?)1\\d{9}(?:\\.\\d{1,9}|\\d{3})?(?![^] \\t])"
            + "|(?<=\"(?:time|ts|timestamp)\": ?)1\\d{9}(?:\\.\\d{1,9}|\\d{3})?(?=[,}]))");

    /** A zone's name may stand between a time and a number. */
    private static final Pattern BEFORE_NUMBER = Pattern.compile("^(?: [A-Z]{1,3}[SD]?T)?[\\s\\]\"',;:|]*+");

    private static final Pattern JSON_MEMBER = Pattern.compile("\\s++\"[^\"]++\"\\s*+:");

    private static final Pattern YAML_MEMBER = Pattern.compile("\\s*+\\w++: ['\"]?\\d[^ ]*+");
    private static final Pattern COUNT_AND_TIME = Pattern.compile("\\s*+\\d{1,9}\\s++\\[?(?:" + TIME + ")]?\\s*+");

    /** Such a name can mean several zones, so it is not read. */
    private static final Pattern ZONE_NAME = Pattern.compile(
            "(?<![-+\\d])\\d\\d?:\\d\\d:\\d\\d(?:[.,]\\d++)? ([ECMP][SD]T|[CE]ES?T|[BIJK]ST|AE[SD]T|MSK|SGT|HKT)\\b");

    private final Times times;
    private final Optional<String> zoneName;
    private final boolean onlyHttp;
    private final boolean wrapped;
    private final String example;
    private boolean metHttp;
    private String time = "";

    public TimedLines(String file, List<Line> sample, Times times) {
        this.times = times;
        List<Line> candidates =
                sample.stream().filter(line -> !Messages.isNotice(line.text())).toList();
        onlyHttp = candidates.stream().anyMatch(line -> Messages.namesRequest(line.text()));
        wrapped = 2 * candidates.stream().filter(line -> line.envelope != null).count() > candidates.size();
        List<Sample> spelled = new ArrayList<>();
        int numbers = 0;
        int members = 0;
        for (Line line : candidates) {
            String found = !onlyHttp || Messages.namesRequest(line.text()) ? timeOf(line) : null;
            if (found != null) {
                spelled.add(new Sample(line.number, found));
                numbers += isTimeAndNumbers(line.text()) ? 1 : 0;
                members += JSON_MEMBER.matcher(line.text()).lookingAt() ? 1 : 0;
            }
        }
        if (spelled.isEmpty()) {
            throw new BadInputException(file
                    + ": its lines have no time in a known spelling. Log the time, as `kubectl logs --timestamps` does,"
                    + " or pass --pattern with a group (?<time>...) and --time-format.");
        }
        if (2 * members > spelled.size()) {
            throw new BadInputException(
                    file + ": it holds a JSON document after other text. Remove the lines around the document.");
        }
        if (2 * numbers > spelled.size()) {
            throw new BadInputException(file
                    + ": each line is a time and numbers, with no delimiter of a table. If the last is the work, pass"
                    + " --pattern '^(?<time>.+?)\\s+(?<work>\\S+)$'.");
        }
        if (2 * count(candidates, COUNT_AND_TIME) > spelled.size()) {
            throw new BadInputException(file
                    + ": each line is a number and a time, as `uniq -c` writes them. If the number is the work, pass"
                    + " --pattern '^\\s*(?<work>\\d+)\\s+\\[?(?<time>[^\\]]+)'.");
        }
        if (2 * count(candidates, YAML_MEMBER) > spelled.size()
                && candidates.stream().anyMatch(line -> line.text().equals("---"))) {
            throw new BadInputException(file + ": it holds YAML. Export it as JSON, as `gcloud --format=json` does.");
        }
        zoneName = candidates.stream()
                .filter(line -> times.assumesUtc() && line.envelope == null)
                .flatMap(line -> ZONE_NAME.matcher(line.start(CHARS_SEARCHED)).results())
                .map(name -> name.group(1))
                .findFirst();
        times.settleOrder(file, spelled);
        example = spelled.get(0).text();
    }

    private static long count(List<Line> lines, Pattern shape) {
        return lines.stream()
                .filter(line -> shape.matcher(line.start(CHARS_SEARCHED)).matches())
                .count();
    }

    public static boolean hasTime(Line line) {
        return timeOf(line) != null;
    }

    /** A wrapper's time comes first, as the line's own may name no zone, and a date in a line may be about something else. */
    static @Nullable String timeOf(Line line) {
        String logged = line.envelope == null ? null : line.envelope.time();
        if (logged != null && !Times.lacksYear(logged)) {
            return logged;
        }
        Matcher found = TIME.matcher(line.start(CHARS_SEARCHED));
        return found.find() ? found.group().replace(" - ", " ") : logged;
    }

    private static boolean isTimeAndNumbers(String text) {
        Matcher found = TIME.matcher(text).region(0, Math.min(text.length(), CHARS_SEARCHED));
        String rest = BEFORE_NUMBER
                .matcher(found.find() ? text.substring(found.end()) : text)
                .replaceFirst("")
                .strip();
        return Amount.isOne(rest) || Stream.of(rest.split("[\\s,;|]+", -1)).allMatch(Amount::isOne);
    }

    @Override
    public Content read(Line line) throws Unreadable {
        String text = line.text();
        if (text.equals(Messages.LEFT_OUT)) {
            throw new Unreadable("it is empty " + text);
        }
        if (Messages.isNotice(text)) {
            return Content.MESSAGE;
        }
        if (wrapped && line.envelope == null) {
            throw new Unreadable("its wrapper is missing or damaged: " + Unreadable.quote(text));
        }
        boolean http = Messages.namesRequest(text);
        metHttp |= http;
        if (onlyHttp && !http && !line.unfinished) {
            return Content.MESSAGE;
        }
        String found = timeOf(line);
        if (found == null || (onlyHttp && !http)) {
            // The lines of a stack trace are indented, and may be most of a log.
            throw new Unreadable(
                    "it has no " + (found == null ? "time in a known spelling" : "request") + ": "
                            + Unreadable.quote(text),
                    Character.isWhitespace(text.charAt(0)));
        }
        time = found;
        return Content.REQUEST;
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parseLogged(time);
    }

    @Override
    public @Nullable String field(String name) {
        return name.equalsIgnoreCase("time") ? time : null;
    }

    @Override
    public List<String> fieldNames() {
        return List.of("time");
    }

    @Override
    public List<Note> notes() {
        String text =
                "The format is not known, so each line " + (onlyHttp ? "that names an HTTP request" : "with a time")
                        + " was counted as one request, at a time such as " + Unreadable.quote(example)
                        + ". --pattern picks other lines and fields.";
        List<Note> notes = new ArrayList<>();
        notes.add(
                metHttp && !onlyHttp
                        ? Note.doubt(
                                Note.Figure.WORK,
                                text + " Some later lines name an HTTP request, so the others may be messages.")
                        : Note.assumption(Note.Figure.WORK, text));
        zoneName.ifPresent(name -> notes.add(Note.doubt(
                Note.Figure.TIMES,
                "Times with no offset were read as UTC, though some are marked " + name
                        + ". Name their zone with --zone, such as Europe/Berlin.")));
        return notes;
    }
}
