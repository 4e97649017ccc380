package las.stream.input;

import las.core.BadInputException;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.settings.SchedulerSettings;
import las.stream.settings.SettingsJson;
import las.stream.state.KeyStates;
import org.jspecify.annotations.Nullable;

/** All of a key's own settings, in place of those that it had. Unlike the other input they are JSON. */
record SettingsInput(String topic, KeyStates states) {
    void accept(String key, byte @Nullable [] value, long sentMillis) throws Rejected {
        SchedulerSettings settings;
        try {
            settings = states.checkSettings(key, SettingsJson.ofAKey(value));
        } catch (BadInputException e) {
            throw new Rejected(Reason.BAD_SETTINGS, "the key keeps the settings that it had: " + e.getMessage());
        }
        states.changeSettings(key, settings, sentMillis);
    }
}
