package las.stream.settings;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import las.core.BadInputException;
import las.core.Durations;

/** Reads the values of flags. One that is bad is refused under its flag's name. */
record FlagValues(Flags flags) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,400}(\\.\\d{1,400})?([eE][-+]?\\d{1,3})?");

    Optional<Duration> duration(String name) {
        return read(name, Durations::parse);
    }

    Optional<Double> number(String name) {
        return read(name, FlagValues::parseNumber);
    }

    Optional<Integer> count(String name) {
        return read(name, FlagValues::parseCount);
    }

    Optional<ZoneId> zone(String name) {
        return read(name, text -> {
            try {
                return ZoneId.of(text);
            } catch (DateTimeException e) {
                throw new BadInputException("this Java does not know the zone \"" + text + "\". Update it.", e);
            }
        });
    }

    <T> Optional<T> read(String name, Function<String, T> parser) {
        try {
            return flags.get(name).map(parser);
        } catch (BadInputException e) {
            throw new BadInputException("--" + name + ": " + e.getMessage(), e);
        }
    }

    static double parseNumber(String text) {
        if (!NUMBER.matcher(text).matches() || !Double.isFinite(Double.parseDouble(text))) {
            throw new BadInputException("\"" + Flags.shown(text) + "\" is not a number. Give one such as 2.5.");
        }
        return Double.parseDouble(text);
    }

    static int parseCount(String text) {
        if (!text.matches("-?\\d{1,10}") || Math.abs(Long.parseLong(text)) > Integer.MAX_VALUE) {
            throw new BadInputException("\"" + Flags.shown(text) + "\" is not a count. Give a whole number.");
        }
        return Integer.parseInt(text);
    }
}
