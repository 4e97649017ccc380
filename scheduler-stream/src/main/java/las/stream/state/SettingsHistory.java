package las.stream.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import las.core.BadInputException;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import org.jspecify.annotations.Nullable;

/**
 * One key's settings, step by step. Scheduling may trail behind the input, so a change is kept with the step from which it
 * counts, and the commands do not depend on when it was read.
 *
 * <p>Only flags are stored. They are laid over the scheduler's settings again at each start.
 */
final class SettingsHistory {
    private static final byte FORMAT = 1;
    private static final int USUAL_BYTES = 64;

    /** Past this many, a change takes the place of the last one, which keeps the page small through a long outage. */
    private static final int MOST_CHANGES = 100;

    /** {@code settings} are the scheduler's alone if {@code flags} have ceased to fit them. */
    private record Change(long fromStep, Flags flags, SchedulerSettings settings) {}

    private final long stepMillis;

    /** By step. The first also stands for all steps before its own. */
    private final List<Change> changes = new ArrayList<>(2);

    /**
     * Flags that came after the last change and did not fit. A start under settings that they fit takes them up, so a key
     * always has the latest of its records that fits, which is what a reader of the topic finds.
     */
    private @Nullable Flags refused;

    SettingsHistory(SchedulerSettings common) {
        stepMillis = common.timing().step().toMillis();
        changes.add(new Change(0, Flags.NONE, common));
    }

    /** {@code resolve} throws for flags that do not fit; if they were in use, {@code misfits} is told. */
    static SettingsHistory read(
            byte[] page,
            SchedulerSettings common,
            Function<Flags, SchedulerSettings> resolve,
            Consumer<BadInputException> misfits) {
        Unpacker in = new Unpacker(page, FORMAT);
        SettingsHistory history = new SettingsHistory(common);
        history.changes.clear();
        for (int left = in.count(); left > 0; left--) {
            long fromStep = Math.floorDiv(in.number(), history.stepMillis);
            Flags flags = readFlags(in);
            try {
                history.changes.add(new Change(fromStep, flags, resolve.apply(flags)));
            } catch (BadInputException e) {
                history.changes.add(new Change(fromStep, flags, common));
                misfits.accept(e);
            }
        }
        if (in.hasMore()) {
            Flags asked = readFlags(in);
            try {
                Change now = new Change(0, asked, resolve.apply(asked));
                history.changes.clear();
                history.changes.add(now);
            } catch (BadInputException e) {
                history.refused = asked;
            }
        }
        return history;
    }

    SchedulerSettings at(long step) {
        int index = changes.size() - 1;
        while (index > 0 && changes.get(index).fromStep() > step) {
            index--;
        }
        return changes.get(index).settings();
    }

    /** The step from which a change that was sent during {@code step} counts. */
    long placeFor(long step) {
        return changes.size() < MOST_CHANGES
                ? step
                : Math.min(step, changes.get(changes.size() - 1).fromStep());
    }

    void change(SchedulerSettings settings, long fromStep) {
        while (changes.size() > 1 && changes.get(changes.size() - 1).fromStep() >= fromStep) {
            changes.remove(changes.size() - 1);
        }
        changes.add(new Change(fromStep, settings.own(), settings));
        refused = null;
    }

    void refused(Flags flags) {
        refused = flags;
    }

    /** Drops what only steps before {@code step} would need, and returns whether there was any. */
    boolean forgetBefore(long step) {
        int before = changes.size();
        while (changes.size() > 1 && changes.get(1).fromStep() <= step) {
            changes.remove(0);
        }
        return changes.size() < before;
    }

    boolean isSteady() {
        return changes.size() == 1;
    }

    /** Whether it says no more than that the key has the scheduler's settings. */
    boolean isBlank() {
        return refused == null
                && changes.stream().allMatch(change -> change.flags().isEmpty());
    }

    /** A step is stored as its time, since the scheduler's step may change. */
    byte[] toBytes() {
        Packer out = new Packer(USUAL_BYTES).format(FORMAT).number(changes.size());
        changes.forEach(change -> write(change.flags(), out.number(change.fromStep() * stepMillis)));
        if (refused != null) {
            write(refused, out);
        }
        return out.toBytes();
    }

    private static void write(Flags flags, Packer out) {
        out.number(flags.values().size());
        flags.values().forEach((name, value) -> out.text(name).text(value));
    }

    private static Flags readFlags(Unpacker in) {
        Map<String, String> values = new HashMap<>();
        for (int left = in.count(); left > 0; left--) {
            values.put(in.text(), in.text());
        }
        return new Flags(values);
    }
}
