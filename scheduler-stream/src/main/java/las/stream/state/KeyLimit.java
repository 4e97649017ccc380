package las.stream.state;

import las.core.BadInputException;
import las.core.internal.text.Printable;
import las.stream.output.Rejected;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts the live keys of one instance, over all its partitions, and refuses new ones past a limit. Keys that come from
 * the store are never refused, so an instance can take over from one that has failed. Safe for several threads.
 */
public final class KeyLimit {
    public static final int DEFAULT = 250_000;

    /** Few systems have more queues than this, while a field such as a path soon has more values. */
    private static final int FIRST_WARNING = 1_000;

    private static final Logger LOG = LoggerFactory.getLogger(KeyLimit.class);

    private final int most;
    private int keys;
    private long warnAbove;

    public KeyLimit(int most) {
        if (most < 1) {
            throw new BadInputException("--max-keys is " + most + ". Give 1 or more.");
        }
        this.most = most;
        warnAbove = nextWarning();
    }

    synchronized void admit(String key) throws Rejected {
        if (keys >= most) {
            throw new Rejected(
                    Rejected.Reason.TOO_MANY_KEYS,
                    "its key is new, and this instance has " + keys + " live keys with a limit of " + most
                            + ". Those carry on. Check the source's --key-field, or raise --max-keys and the heap.");
        }
        if (++keys > warnAbove) {
            warnAbove = nextWarning();
            LOG.warn(
                    "This instance now has {} live keys, such as \"{}\", and refuses new ones past --max-keys {}. Each"
                            + " gets a command every step until its --idle-timeout. If they are not all queues of their"
                            + " own, check the source's --key-field.",
                    keys,
                    Printable.of(key),
                    most);
        }
    }

    /** Counts keys that came from the store or, if negative, that have gone. */
    synchronized void add(int count) {
        keys += count;
        if (keys > warnAbove) {
            warnAbove = nextWarning();
        }
    }

    /** Each power of ten, and four fifths of the limit. */
    private long nextWarning() {
        long next = FIRST_WARNING;
        while (next < keys) {
            next *= 10;
        }
        long nearLimit = most * 4L / 5;
        return keys <= nearLimit && nearLimit > 0 ? Math.min(next, nearLimit) : next;
    }
}
