package las.stream.state;

import org.jspecify.annotations.Nullable;

/** Names the state of one key's live traffic, or of one replay of it. They share no clock and no backlog. */
public record StateId(String key, long replay) {
    public static final long LIVE = 0;

    /** A state that never runs. It keeps predictions of the past for the replays to come, which the live one would drop. */
    public static final long HISTORY = -1;

    /** No key's state: it names the {@link PartitionPage}. */
    static final long PARTITION = -2;

    /** No state either: it names the page of the key's {@link OwnSettings}. */
    static final long SETTINGS = -3;

    /** Not a state: it names the key's {@link WaitingPages}. */
    static final long WAITING = -5;

    // No key's states either: they name its unfinished and its finished lesson in Lessons.
    static final long LEARNING = -10;
    static final long LEARNT = -11;

    boolean isReplay() {
        return replay > LIVE;
    }

    public boolean isLive() {
        return replay == LIVE;
    }

    @Nullable
    Long replayOrNull() {
        return isLive() ? null : replay;
    }
}
