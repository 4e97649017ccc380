package las.stream;

import org.jspecify.annotations.Nullable;

/** Names a <em>lane</em>: the live traffic of one key, or one replay of it. Lanes share no clock and no backlog. */
record LaneId(String key, long replay) {
    static final long LIVE = 0;

    boolean isLive() {
        return replay == LIVE;
    }

    @Nullable
    Long replayOrNull() {
        return isLive() ? null : replay;
    }
}
