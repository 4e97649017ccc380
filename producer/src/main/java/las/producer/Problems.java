package las.producer;

import java.time.Duration;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Says what is wrong with a source, at a bounded rate: each subject once a minute, and 20 subjects a minute at most. */
public final class Problems {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int SUBJECTS_PER_WINDOW = 20;
    private static final int MAX_UNSOLVED = 1000;

    private final Consumer<String> notes;
    private final InstantSource clock;
    private final Set<String> toldInWindow = new HashSet<>();
    private final Set<String> unsolved = new HashSet<>();
    private long windowStartMillis;

    public Problems(Consumer<String> notes, InstantSource clock) {
        this.notes = notes;
        this.clock = clock;
    }

    public void tell(String subject, String message) {
        if (Math.abs(clock.millis() - windowStartMillis) >= WINDOW.toMillis()) {
            windowStartMillis = clock.millis();
            toldInWindow.clear();
        }
        if (toldInWindow.size() < SUBJECTS_PER_WINDOW && toldInWindow.add(subject)) {
            boolean last = toldInWindow.size() == SUBJECTS_PER_WINDOW;
            notes.accept(message + (last ? " Other problems of this minute are not listed." : ""));
            if (unsolved.size() < MAX_UNSOLVED) {
                unsolved.add(subject);
            }
        }
    }

    /** For a warning that is rare by itself, and that no other may crowd out. */
    public void tellAnyway(String message) {
        notes.accept(message);
    }

    /** Says {@code message} if the last word on {@code subject} was a problem. */
    public void solved(String subject, String message) {
        if (unsolved.remove(subject)) {
            notes.accept(message);
        }
    }
}
