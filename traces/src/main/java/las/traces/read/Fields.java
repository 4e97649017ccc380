package las.traces.read;

import java.util.List;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.traces.text.Unreadable;

/** The names of a format's fields, in messages. */
public final class Fields {
    private static final int NAMES_LISTED = 20;

    private Fields() {}

    public static BadInputException noSuchField(String file, String option, String field, List<String> names) {
        return new BadInputException(file + ": there is no field " + Unreadable.quote(field) + ". Give " + option
                + " one of " + list(names) + ".");
    }

    public static String list(List<String> names) {
        return names.stream().limit(NAMES_LISTED).map(Unreadable::quote).collect(Collectors.joining(", "))
                + (names.size() > NAMES_LISTED ? " and more" : "");
    }
}
