package las.schemas;

/**
 * A record cannot be decoded yet, because the registry has not given its schema. It follows the look-up that goes on
 * behind it, so its answers change with time. Internal.
 */
public final class SchemaAwaited extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final String AS_SOURCE = "waiting for schema ";

    private final transient SchemaLookup<?> lookup;

    SchemaAwaited(SchemaLookup<?> lookup) {
        super(null, null, false, false);
        this.lookup = lookup;
    }

    /** What a command has in {@code silentSource} while records of its key wait for {@code schema}. */
    public static String asSource(String schema) {
        return AS_SOURCE + schema;
    }

    /** Whether a command's {@code silentSource} stands for records that wait, and not for a source with heartbeats. */
    public static boolean isSource(String silentSource) {
        return silentSource.startsWith(AS_SOURCE);
    }

    /** The schema's id. */
    public String schema() {
        return lookup.schema;
    }

    /** The cause and the way out, with no full stop. */
    @Override
    public String getMessage() {
        return lookup.cause();
    }

    /** Whether to decode the record again: the answer has come, or it is time to ask once more. */
    public boolean isDue() {
        return lookup.isDue();
    }

    /** Whether the registry has failed to give the schema, or takes longer than a healthy one would. */
    public boolean isFault() {
        return lookup.isFault();
    }

    /** Whether the registry's last answer was that we lack the right. */
    public boolean isRefusal() {
        return lookup.isRefusal();
    }
}
