package las.actuator;

import java.io.IOException;

/** Something whose speed can be set. */
public interface Target extends AutoCloseable {
    /** Called for each command and each fallback. A setting that fails is tried again. */
    void apply(Setting setting) throws IOException, InterruptedException;

    /** Called whenever every key's setting has been applied. Before the first call, some may be missing. */
    default void upToDate() {}

    /** Called when {@code key} has had no command for over a week, or has none while there are very many keys. */
    default void forget(String key) {}

    /** Whether {@link #close} puts back what was there before. Otherwise the target is left at the fallback. */
    default boolean restores() {
        return false;
    }

    @Override
    default void close() throws IOException {}
}
