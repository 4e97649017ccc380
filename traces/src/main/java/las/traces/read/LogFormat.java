package las.traces.read;

import java.util.List;
import java.util.Optional;
import las.traces.text.Amount;
import las.traces.text.Line;
import las.traces.text.Numbers;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Takes apart the lines of one file. After {@link #read} finds a request, the other methods describe that line. */
public interface LogFormat {
    /** What a line that is in order holds. */
    enum Content {
        /** A request, or a row with an amount of work. */
        REQUEST,

        /** A server's own message. */
        MESSAGE,

        /** A header, a comment, or the start of a row that goes on in the next line. */
        LAYOUT
    }

    Content read(Line line) throws Unreadable;

    long timeMillis() throws Unreadable;

    /** The value of a field, or null when this line has none. Letter case in the name does not matter. */
    @Nullable
    String field(String name);

    /** The names of the fields, for a message. */
    List<String> fieldNames();

    /** The work of this line, given the user's choice of a field. */
    default double work(@Nullable String workField) throws Unreadable {
        if (workField == null || workField.equals(ReadOptions.NO_FIELD)) {
            return 1;
        }
        String value = required(workField);
        // Logs write a dash for "no body was sent".
        return value.equals("-") ? 0 : Amount.of(value).work(Numbers.POINT);
    }

    default long deadlineMillis(long timeMillis) throws Unreadable {
        return Requests.NO_DEADLINE;
    }

    /** Present when the lines may be a series: each the total of a span of time, rather than one request. */
    default Optional<Measure> measure() {
        return Optional.empty();
    }

    /** What tells this line's series from the others of its key. */
    default String labels() {
        return "";
    }

    /** Whether a time with no line is unknown, rather than free of requests. */
    default boolean holdsCounts() {
        return measure().isPresent();
    }

    /** False for a table that has one step a row. */
    default boolean hasTimes() {
        return true;
    }

    /** What the format's name leaves open about how the lines are read, in words. */
    default String reading() {
        return "";
    }

    /** What was assumed or doubted so far. */
    default List<Note> notes() {
        return List.of();
    }

    /** Called at the end of the file. */
    default void finish() {}

    /** The next of the earlier lines that turned out to be unreadable, or 0 when there is none. */
    default long takeAbandonedLine() {
        return 0;
    }

    default String required(String name) throws Unreadable {
        String value = field(name);
        if (value == null || value.isEmpty()) {
            throw new Unreadable("it has no value for " + Unreadable.quote(name));
        }
        return value;
    }
}
