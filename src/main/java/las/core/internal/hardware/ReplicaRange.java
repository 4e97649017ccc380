package las.core.internal.hardware;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.core.BadInputException;

/** The value of {@code --replicas}. */
public record ReplicaRange(int min, int max) {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,9})\\.\\.(\\d{1,9})");

    /** For settings that name both. */
    public static BadInputException besideMachines() {
        return new BadInputException("--machines is a fixed fleet and --replicas an elastic pool. Give one of them.");
    }

    public static ReplicaRange parse(String text) {
        Matcher range = RANGE.matcher(text.strip());
        if (!range.matches()) {
            throw new BadInputException("--replicas: \"" + text + "\" is not a range. Give MIN..MAX, such as 0..20.");
        }
        int min = Integer.parseInt(range.group(1));
        int max = Integer.parseInt(range.group(2));
        if (max < Math.max(1, min)) {
            throw new BadInputException(
                    "--replicas is " + text + ". Give a MAX of 1 or more, and a MIN that is no larger.");
        }
        return new ReplicaRange(min, max);
    }
}
