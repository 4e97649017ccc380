package las.stream.state;

import las.schemas.Warnings;

/** What the log says when keys are not scheduled as their operator expects. */
final class KeyWarnings {
    private KeyWarnings() {}

    static void behind(Warnings warnings, int behind, int liveKeys) {
        warnings.warn(
                "behind",
                () -> behind + " of a partition's " + liveKeys + " live keys are a step or more behind, so"
                        + " their commands expire. Those with the most work go first. If this lasts, use fewer"
                        + " keys, a longer --step, or more instances.");
    }

    static void reportsStopped(Warnings warnings, String key) {
        warnings.warn(
                "no reports",
                () -> "The queue reports for \"" + key
                        + "\" have stopped, so commanded work is taken to be done. Check their source.");
    }

    static void sourceSilent(Warnings warnings, String key, String source) {
        warnings.warn(
                "silent",
                () -> "The source \"" + source + "\" of the key \"" + key
                        + "\" has stopped sending heartbeats, so its actuators run at their fallback. Start the source again,"
                        + " unless it is starting.");
    }
}
