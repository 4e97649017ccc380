package las.traces.power;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import las.core.BadInputException;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;
import las.traces.read.Source;
import las.traces.text.LineSplitter;
import las.traces.text.Numbers;
import las.traces.text.Sample;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of {@code level,speed,watts}. A row with a wrong number stops the reading, since a curve is short and each
 * row can move its hull.
 */
public final class CurveFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern SUMMARY = Pattern.compile("(?i)(grand )?(total|sum|mean|average)s?:?");

    private final String name;
    private final CurveColumns columns;
    private final List<String> caveats = new ArrayList<>();

    private CurveFile(String name, CurveColumns columns) {
        this.name = name;
        this.columns = columns;
    }

    /**
     * Reads {@code file}. The decimal mark and the encoding are found out where they are null.
     *
     * @param idleWatts for a curve with no row at speed 0
     */
    public static PowerCurve read(
            String file, OptionalDouble idleWatts, @Nullable Character decimal, @Nullable Charset encoding) {
        String name = Source.name(file);
        List<Sample> lines = lines(file, encoding);
        CurveFile reader = new CurveFile(name, CurveColumns.find(name, lines));
        List<Point> points = reader.points(lines, decimal);
        reader.settleIdle(points, idleWatts);
        try {
            return new PowerCurve(points, reader.caveats);
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    private static List<Sample> lines(String file, @Nullable Charset encoding) {
        try (InputStream in = Source.open(file, encoding)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new BadInputException(Source.name(file)
                        + ": a power curve can be at most 1 MB. Give --power a table with one row for each level.");
            }
            List<Sample> lines = new ArrayList<>();
            new LineSplitter(bytes, bytes.length, encoding).split(bytes, 0, bytes.length, true, line -> {
                if (!line.isBlank()) {
                    lines.add(new Sample(line.number, line.text()));
                }
            });
            return lines;
        } catch (IOException e) {
            throw Source.failure(file, e);
        }
    }

    private List<Point> points(List<Sample> lines, @Nullable Character decimal) {
        List<CurveColumns.Row> rows = new ArrayList<>();
        List<Long> skipped = new ArrayList<>();
        for (Sample line : lines) {
            Optional<CurveColumns.Row> row = columns.row(line);
            if (row.isPresent() && isMeasurement(row.get())) {
                rows.add(row.get());
            } else if (row.isPresent()) {
                skipped.add(line.line());
            }
        }
        if (rows.isEmpty()) {
            throw new BadInputException(
                    name + ": the curve has no rows. Add a row of level,speed,watts for each level.");
        }
        if (!columns.named()) {
            caveats.add("The power curve has no header, so its columns were taken for level, speed and watts.");
        }
        if (!skipped.isEmpty()) {
            caveats.add("Line " + skipped.get(0) + " of the power curve holds no measurement, and was skipped"
                    + (skipped.size() > 1 ? " with " + (skipped.size() - 1) + " more." : "."));
        }
        Numbers numbers = decimal == null ? settleDecimalMark(rows) : Numbers.with(decimal);
        List<Point> points = new ArrayList<>();
        rows.forEach(row -> points.add(point(row, numbers)));
        return points;
    }

    private static boolean isMeasurement(CurveColumns.Row row) {
        return !SUMMARY.matcher(row.level()).matches()
                && (Numbers.looksLikeNumber(row.level())
                        || Numbers.looksLikeNumber(row.speed())
                        || Numbers.looksLikeNumber(row.watts()));
    }

    private Numbers settleDecimalMark(List<CurveColumns.Row> rows) {
        List<Sample> values = new ArrayList<>();
        rows.forEach(row ->
                values.addAll(List.of(new Sample(row.line(), row.speed()), new Sample(row.line(), row.watts()))));
        try {
            return Numbers.settle(name, values, columns.delimiter());
        } catch (BadInputException e) {
            throw new BadInputException(
                    name + ": the mark in a number such as 1,234 could set off decimals or thousands. Write 1234, or"
                            + " give one number a fourth decimal.",
                    e);
        }
    }

    private Point point(CurveColumns.Row row, Numbers numbers) {
        double speed = number(row, "speed", row.speed(), numbers);
        double watts = number(row, "watts", row.watts(), numbers);
        if (speed > 0 && watts == 0) {
            throw new BadInputException(name + ":" + row.line()
                    + ": a speed above 0 draws 0 watts, which would make work free. Correct or remove the row.");
        }
        return new Point(level(row.level().isEmpty() ? row.speed() : row.level(), numbers), speed, watts);
    }

    private double number(CurveColumns.Row row, String column, String cell, Numbers numbers) {
        try {
            return numbers.work(cell);
        } catch (Unreadable e) {
            throw new BadInputException(name + ":" + row.line() + ": " + Unreadable.quote(cell) + " cannot be the "
                    + column + ". Give a number of 0 or more, with no unit.");
        }
    }

    /** A level that is a number is spelled as a program expects it, with a decimal point and nothing between thousands. */
    private static String level(String cell, Numbers numbers) {
        try {
            return BigDecimal.valueOf(numbers.work(cell)).stripTrailingZeros().toPlainString();
        } catch (Unreadable e) {
            return cell;
        }
    }

    private void settleIdle(List<Point> points, OptionalDouble idleWatts) {
        if (points.stream().anyMatch(point -> point.speed() == 0)) {
            if (idleWatts.isPresent()) {
                caveats.add("The power curve has a row at speed 0, so --idle-watts is not used.");
            }
            return;
        }
        if (idleWatts.isEmpty()) {
            caveats.add("The power curve has no row at speed 0, so an idle machine counts as 0 W. Pass --idle-watts.");
        }
        points.add(new Point("0", 0, idleWatts.orElse(0)));
    }
}
