package las.cli.status;

import java.time.Instant;
import java.util.Collection;
import java.util.List;

/**
 * A cluster at one time.
 *
 * @param counts of all keys that were found
 * @param keys those to show
 * @param isCut whether they are the busiest of more
 * @param warnings what is wrong with the cluster, or with this look at it, in whole sentences that are safe to show
 */
public record Status(
        Instant time,
        Schedulers schedulers,
        Counts counts,
        List<KeyStatus> keys,
        boolean isCut,
        List<String> warnings) {

    /** {@code busy} counts only keys whose command is current. */
    record Counts(int keys, int busy, int silent, int stale) {
        static Counts of(Collection<KeyStatus> keys) {
            int busy = 0;
            int silent = 0;
            int stale = 0;
            for (KeyStatus key : keys) {
                busy += key.state() == KeyStatus.State.CURRENT && key.isBusy() ? 1 : 0;
                silent += key.state() == KeyStatus.State.SILENT ? 1 : 0;
                stale += key.state() == KeyStatus.State.STALE ? 1 : 0;
            }
            return new Counts(keys.size(), busy, silent, stale);
        }
    }

    /** Whether any key that it shows has had a command. */
    public boolean showsACommand() {
        return keys.stream().anyMatch(key -> key.command() != null);
    }

    public String toText() {
        return new StatusText(this).toText();
    }

    public String toJson() {
        return StatusJson.of(this) + "\n";
    }
}
