package las.core.internal.hardware;

/**
 * Turns the speeds of one key's commands into levels, such as replica counts.
 *
 * <p>A level is rounded up and rises at once, so the target never falls behind the schedule. It drops only when the lower
 * one is clearly enough, or has been enough for several commands, so a speed that hovers at the edge of two levels does not
 * flap.
 */
public final class LevelChooser {
    private static final double CLEAR_MARGIN = 0.1;
    private static final int COMMANDS_BEFORE_DROP = 3;

    private final Levels levels;
    private int commandsWithRoom;

    public LevelChooser(Levels levels) {
        this.levels = levels;
    }

    /**
     * The level for {@code speed}, in work per second.
     *
     * @param held the level that runs now
     * @param atOnce whether to drop with no delay: {@code held} is only a fallback, or {@link ReplicaChooser} has already
     *     steadied the speed
     */
    public double next(double speed, double held, boolean atOnce) {
        double needed = speed / levels.speedPerLevel();
        double enough = levels.atLeast(needed);
        if (enough >= held || atOnce || !levels.isDiscrete() || ++commandsWithRoom >= COMMANDS_BEFORE_DROP) {
            commandsWithRoom = 0;
            return enough;
        }
        double level = Math.min(held, levels.atLeast(needed * (1 + CLEAR_MARGIN)));
        commandsWithRoom = level == enough ? 0 : commandsWithRoom;
        return level;
    }
}
