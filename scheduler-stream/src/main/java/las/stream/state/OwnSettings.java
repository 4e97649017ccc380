package las.stream.state;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import las.core.BadInputException;
import las.core.internal.text.Printable;
import las.schemas.Warnings;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The settings of each key in one partition. Those that keys have of their own are stored apart from the keys' states, so
 * they can come before a key's traffic and outlast its retirement.
 */
final class OwnSettings {
    /** Keys with equal flags share one object, as far as this many kinds are remembered. */
    private static final int REMEMBERED_KINDS = 1_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final SchedulerSettings common;
    private final Warnings warnings;
    private final Map<String, SettingsHistory> histories = new HashMap<>();
    private final Map<Flags, SchedulerSettings> kinds = new HashMap<>();

    /** The keys whose history holds more than their present settings. */
    private final Set<String> changing = new HashSet<>();

    OwnSettings(KeyValueStore<Bytes, byte[]> store, SchedulerSettings common, Warnings warnings) {
        this.store = store;
        this.common = common;
        this.warnings = warnings;
        PageStore.forEachOf(
                store, StateId.SETTINGS, (id, pages) -> pages.values().forEach(page -> restore(id.key(), page)));
    }

    private void restore(String key, byte[] page) {
        SettingsHistory history = SettingsHistory.read(
                page,
                common,
                this::resolve,
                misfit -> warnings.warn(
                        "misfit",
                        () -> "The own settings of \"" + Printable.of(key)
                                + "\" do not fit the scheduler's, so they are"
                                + " not used unless `las settings` has replaced them: " + misfit.getMessage()));
        histories.put(key, history);
        if (!history.isSteady()) {
            changing.add(key);
        }
    }

    /** Those that decide {@code step} of a live key. A replay has a clock of its own, and takes the latest. */
    SchedulerSettings at(StateId id, long step) {
        SettingsHistory history = histories.isEmpty() ? null : histories.get(id.key());
        return history == null ? common : history.at(id.isLive() ? step : Long.MAX_VALUE);
    }

    /** Throws {@link BadInputException} for flags that do not fit the scheduler's, and notes that they were asked for. */
    SchedulerSettings check(String key, Flags flags) {
        SchedulerSettings.checkAlone(flags);
        try {
            return resolve(flags);
        } catch (BadInputException e) {
            SettingsHistory history = historyOf(key);
            history.refused(flags);
            save(key, history);
            throw e;
        }
    }

    /** The step from which a change that was sent during {@code step} counts, if the key's work does not put it off. */
    long placeFor(String key, long step) {
        SettingsHistory history = histories.get(key);
        return history == null ? step : history.placeFor(step);
    }

    /** {@code neededFrom} is the first step whose settings may still be asked for. */
    void change(String key, SchedulerSettings settings, long fromStep, long neededFrom) {
        SettingsHistory history = historyOf(key);
        history.change(settings, fromStep);
        history.forgetBefore(neededFrom);
        save(key, history);
    }

    /** Lets go of the settings that each key had before the step that {@code neededFrom} gives for it. */
    void forgetThePast(ToLongFunction<String> neededFrom) {
        for (String key : List.copyOf(changing)) {
            SettingsHistory history = historyOf(key);
            if (history.forgetBefore(neededFrom.applyAsLong(key))) {
                save(key, history);
            }
        }
    }

    private SettingsHistory historyOf(String key) {
        return histories.computeIfAbsent(key, unused -> new SettingsHistory(common));
    }

    private void save(String key, SettingsHistory history) {
        PageStore pages = new PageStore(store, new StateId(key, StateId.SETTINGS));
        if (history.isSteady() || history.isBlank()) {
            changing.remove(key);
        } else {
            changing.add(key);
        }
        if (history.isBlank()) {
            histories.remove(key);
            pages.remove(0);
        } else {
            pages.put(0, history.toBytes());
        }
    }

    private SchedulerSettings resolve(Flags flags) {
        if (kinds.size() >= REMEMBERED_KINDS) {
            kinds.clear();
        }
        return kinds.computeIfAbsent(flags, common::with);
    }
}
