package las.traces.read;

import java.nio.charset.Charset;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file. Whatever is null is found out from the content.
 *
 * @param zone the zone of times that name none
 * @param key the key of every request, when there is no {@code keyField}
 * @param decimal the decimal mark of numbers in a table
 * @param pattern a regular expression whose named groups are the fields of a line
 */
public record ReadOptions(
        Duration step,
        ZoneId zone,
        @Nullable Format format,
        @Nullable String timeField,
        @Nullable String timeFormat,
        @Nullable String workField,
        String key,
        @Nullable String keyField,
        @Nullable Character decimal,
        @Nullable Charset encoding,
        @Nullable Values values,
        @Nullable String pattern) {
    public static final String DEFAULT_KEY = "default";

    /** The longest key, in bytes of UTF-8. It is the limit of the topics too, so that any trace can be replayed. */
    public static final int MAX_KEY_BYTES = 1024;

    /** The work field that makes each row count as 1, even in a table with a column of counts. */
    public static final String NO_FIELD = "none";

    /** With no pattern, and with the meaning of the values left to the content. */
    public ReadOptions(
            Duration step,
            ZoneId zone,
            @Nullable Format format,
            @Nullable String timeField,
            @Nullable String timeFormat,
            @Nullable String workField,
            String key,
            @Nullable String keyField,
            @Nullable Character decimal,
            @Nullable Charset encoding) {
        this(step, zone, format, timeField, timeFormat, workField, key, keyField, decimal, encoding, null, null);
    }

    public static ReadOptions defaults(Duration step) {
        return new ReadOptions(step, ZoneOffset.UTC, null, null, null, null, DEFAULT_KEY, null, null, null);
    }

    /** For a second file beside the one that these options describe: its spellings carry over, its columns do not. */
    public ReadOptions forCompanion(@Nullable String itsKeyField) {
        return new ReadOptions(step, zone, null, null, timeFormat, null, key, itsKeyField, decimal, encoding);
    }

    public ReadOptions withFormat(Format known) {
        return new ReadOptions(
                step, zone, known, timeField, timeFormat, workField, key, keyField, decimal, encoding, values, pattern);
    }

    /** The field that the user named for the work, unless each line is to count as 1. */
    public @Nullable String namedWorkField() {
        return NO_FIELD.equals(workField) ? null : workField;
    }
}
