package las.stream;

import org.jspecify.annotations.Nullable;

/** Names a <em>lane</em>: the live traffic of one key, or one replay of it. Lanes share no clock and no backlog. */
record LaneId(String key, long replay) {
    static final long LIVE = 0;

    /** A lane that never runs. It keeps predictions of the past for the replays to come, which the live lane would drop. */
    static final long HISTORY = -1;

    boolean isReplay() {
        return replay > LIVE;
    }

    boolean isLive() {
        return replay == LIVE;
    }

    @Nullable
    Long replayOrNull() {
        return isLive() ? null : replay;
    }
}
