package las.schemas;

import java.util.List;

/** The names of the public topics. Pipelines that share a cluster differ in their prefix. */
public record Topics(String prefix) {
    public static final Topics DEFAULT = new Topics("las");

    public Topics {
        if (!prefix.matches("[A-Za-z0-9._-]{1,100}")) {
            throw new IllegalArgumentException("\"" + prefix
                    + "\" cannot start a topic name. Use up to 100 letters, digits, dots, hyphens and underscores.");
        }
    }

    public String arrivals() {
        return prefix + ".job-arrivals";
    }

    public String predictions() {
        return prefix + ".prediction-updates";
    }

    public String queueReports() {
        return prefix + ".queue-reports";
    }

    public String commands() {
        return prefix + ".speed-commands";
    }

    public String deadLetters() {
        return prefix + ".dead-letters";
    }

    /** The scheduler's own topic, for input that a client sent to another partition than Java's hash picks. */
    public String rerouted() {
        return prefix + ".rerouted";
    }

    /** The settings that keys have of their own. */
    public String keySettings() {
        return prefix + ".key-settings";
    }

    /** The scheduler's own topic, for the settings in force and the instances that run with them. */
    public String settings() {
        return prefix + ".settings";
    }

    /** The topics that the scheduler reads its input from. They need the same number of partitions. */
    public List<String> inputs() {
        return List.of(arrivals(), predictions(), rerouted(), queueReports(), keySettings());
    }
}
