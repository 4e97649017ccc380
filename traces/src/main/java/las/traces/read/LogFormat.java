package las.traces.read;

import java.util.List;
import las.traces.text.Line;
import las.traces.text.Numbers;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Takes apart the lines of one file. After {@link #read} returns true, the other methods describe that line. */
public interface LogFormat {
    /** Returns false for a line that is in order but holds no request, such as a header or a start-up message. */
    boolean read(Line line) throws Unreadable;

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
        return value.equals("-") ? 0 : Numbers.POINT.work(value);
    }

    default long deadlineMillis(long timeMillis) throws Unreadable {
        return Requests.NO_DEADLINE;
    }

    /** Whether each line gives the total of a span of time, rather than one request. */
    default boolean holdsCounts() {
        return false;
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
