package las.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import las.actuator.Actuator;
import las.actuator.Target;
import las.schemas.Cluster;

/** A target that is open, and the levels at which it is to follow its keys. */
final class Actuation implements AutoCloseable {
    private final Actuator.Options options;
    private final Target target;
    private boolean closed;

    Actuation(Actuator.Options options, Target target) {
        this.options = options;
        this.target = target;
    }

    /** The work per second at the highest level. */
    double topSpeed() {
        return options.levels().max() * options.levels().speedPerLevel();
    }

    /** Runs until the thread is interrupted. */
    void follow(Cluster cluster) {
        new Actuator(options, target).follow(cluster);
    }

    /** Puts back the old setting. Call it in a {@code finally}: a failure here outranks any before it. */
    @Override
    public void close() {
        try {
            if (!closed) {
                closed = true;
                target.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot restore the old setting: " + e.getMessage() + ". Set it by hand.", e);
        }
    }
}
