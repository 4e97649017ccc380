package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import las.avro.SpeedCommand;

/**
 * Works out where each key's governor would stand had it followed the recent commands. The commands themselves are the
 * record of what is owed, so nothing has to be stored.
 *
 * <p>What was owed before the first recalled command is unknown, so it is tried both as nothing and as the most that may
 * be owed. If the two end alike it did not matter. Otherwise the recall goes further back.
 */
final class Recall {
    /** Each try looks back this many times further. The first does so from the time that the most owed work takes. */
    private static final int FURTHER = 4;

    private final Actuator.Options options;
    private final Instant since;
    private final Map<String, Governor> fromNothing = new HashMap<>();
    private final Map<String, Governor> fromTheMost = new HashMap<>();

    private Recall(Actuator.Options options, Instant since) {
        this.options = options;
        this.since = since;
    }

    /** {@code current} has each key's latest command. The reader is left at the end of the topic. */
    static Map<String, Governor> of(CommandReader reader, Actuator.Options options, Collection<SpeedCommand> current) {
        if (current.isEmpty()) {
            return Map.of();
        }
        Instant now = Instant.now();
        Instant oldest = current.stream()
                .map(SpeedCommand::getValidFrom)
                .min(Comparator.naturalOrder())
                .filter(now::isAfter)
                .orElse(now);
        Duration step = current.stream()
                .map(RecentCommands::stepOf)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        for (Duration back = options.maxOwed(step).plus(step).multipliedBy(FURTHER);
                ;
                back = back.multipliedBy(FURTHER)) {
            Recall recall = new Recall(options, oldest.minus(back));
            if (!reader.recall(recall.since, now, recall::follow) || recall.isSure()) {
                // A history that was cut short may not reach back to them.
                current.forEach(recall::follow);
                return recall.fromNothing;
            }
        }
    }

    private void follow(SpeedCommand command) {
        String key = command.getKey();
        // A key whose commands begin later than the recall does had none just before, and so owed nothing.
        if (!fromNothing.containsKey(key)
                && command.getValidFrom()
                        .isBefore(since.plus(RecentCommands.stepOf(command).multipliedBy(2)))) {
            Governor doubtful = options.governor(key);
            doubtful.oweAll(command);
            fromTheMost.put(key, doubtful);
        }
        Instant now = Instant.now();
        fromNothing.computeIfAbsent(key, options::governor).recall(command, now);
        Governor doubtful = fromTheMost.get(key);
        if (doubtful != null) {
            doubtful.recall(command, now);
        }
    }

    private boolean isSure() {
        return fromTheMost.entrySet().stream()
                .allMatch(doubtful ->
                        owed(doubtful.getValue()) == owed(Objects.requireNonNull(fromNothing.get(doubtful.getKey()))));
    }

    private static double owed(Governor governor) {
        return governor.setting().owed().work();
    }
}
