package las.cli;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.core.BadInputException;
import las.core.Durations;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Speeds as options spell them: work per second, or with a unit, as in {@code 90/m} or {@code 900/step}. */
final class Speeds {
    private static final Pattern SPEED = Pattern.compile("(\\d*\\.?\\d+(?:[eE][-+]?\\d+)?)(?:/(step|[smhd]))?");

    private Speeds() {}

    /** For a command that does not know the step. */
    static final class PerSecond implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            if (text.endsWith("/step")) {
                throw new TypeConversionException(
                        "an actuator does not know the step. Give a unit of time, as in 90/m");
            }
            try {
                return text.contains("/") ? workPerSecond("--capacity", text, Duration.ZERO) : Double.parseDouble(text);
            } catch (BadInputException | NumberFormatException e) {
                throw new TypeConversionException(
                        "\"" + text + "\" is not a speed. Give work per second, or add a unit, as in 90/m");
            }
        }
    }

    static double workPerSecond(String option, String text, Duration step) {
        Matcher speed = SPEED.matcher(text.strip());
        if (!speed.matches()) {
            throw new BadInputException(option + ": \"" + text
                    + "\" is not a speed. Give work per second, or add a unit, as in 90/m or 900/step.");
        }
        String unit = speed.group(2) == null ? "s" : speed.group(2);
        Duration per = unit.equals("step") ? step : Durations.parse("1" + unit);
        double work = Double.parseDouble(speed.group(1));
        double perSecond = work / per.toSeconds();
        // Rounding must not turn 900/step into a hair above 900.
        return perSecond * per.toSeconds() > work ? Math.nextDown(perSecond) : perSecond;
    }
}
