package las.actuator;

import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Writes settings in Prometheus's text format. A meter registry would hold six objects, and their tags, for each key. */
final class KeyMetrics {
    private record Metric(String name, String help, ToDoubleFunction<Setting> value) {}

    private static final List<Metric> METRICS = List.of(
            new Metric("replicas", "The replicas to run", Setting::level),
            new Metric("speed", "The speed to run at, in work per second", Setting::neededSpeed),
            new Metric("fallback", "1 while the key has no valid command", setting -> setting.isFallback() ? 1 : 0),
            new Metric(
                    "source_silent",
                    "1 while the fallback is due to a source whose heartbeats have stopped",
                    setting -> setting.silentSource() == null ? 0 : 1),
            new Metric(
                    "owed_work",
                    "Commanded work that the maximum cut off, still to be made up for",
                    setting -> setting.owed().work()),
            new Metric(
                    "dropped_work_total",
                    "Owed work that was given up at the bound",
                    setting -> setting.owed().dropped()));

    private KeyMetrics() {}

    static String of(Collection<Setting> settings) {
        StringBuilder text = new StringBuilder();
        for (Metric metric : METRICS) {
            String name = "las_actuator_" + metric.name();
            text.append("# HELP " + name + " " + metric.help() + "\n");
            text.append("# TYPE " + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
            for (Setting setting : settings) {
                double value = metric.value().applyAsDouble(setting);
                text.append(name + "{key=\"" + escaped(setting.key()) + "\"} ")
                        .append(value == Double.POSITIVE_INFINITY ? "+Inf" : Double.toString(value))
                        .append('\n');
            }
        }
        return text.toString();
    }

    private static String escaped(String label) {
        return label.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }
}
