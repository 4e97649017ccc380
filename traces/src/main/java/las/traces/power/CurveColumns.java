package las.traces.power;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import las.core.BadInputException;
import las.traces.table.Cells;
import las.traces.text.Numbers;
import las.traces.text.Sample;
import las.traces.text.Unreadable;

/**
 * Where a curve's table keeps its three values.
 *
 * @param header the header's line, or 0 when there is none
 * @param level −1 when the table has no such column
 * @param width how many cells a row may have
 */
record CurveColumns(String file, char delimiter, long header, int level, int speed, int watts, int width) {
    private static final char[] DELIMITERS = {'\t', ';', ',', '|'};

    // A name may be followed by its unit. Power must be in watts, so no other unit is taken there.
    private static final Pattern LEVEL = Pattern.compile("level([\\W_].*)?");
    private static final Pattern SPEED = Pattern.compile("(speed|throughput)([\\W_].*)?");
    private static final Pattern WATTS = Pattern.compile("(watts?|power)([\\W_]+w(atts?)?\\W*)?");

    /** The cells of one line, each empty where it is missing. */
    record Row(long line, String level, String speed, String watts) {}

    static CurveColumns find(String file, List<Sample> lines) {
        if (lines.isEmpty()) {
            throw new BadInputException(file + ": the file is empty. Give --power a table of level,speed,watts.");
        }
        for (Sample line : lines) {
            for (char delimiter : DELIMITERS) {
                List<String> names = cellsOrNone(line, delimiter);
                int speed = indexOf(SPEED, names);
                int watts = indexOf(WATTS, names);
                if (speed >= 0 && watts >= 0) {
                    return new CurveColumns(
                            file, delimiter, line.line(), levelAmong(names, speed, watts), speed, watts, names.size());
                }
            }
        }
        for (char delimiter : DELIMITERS) {
            List<String> first = cellsOrNone(lines.get(0), delimiter);
            if (first.size() == 3 && first.stream().skip(1).allMatch(Numbers::looksLikeNumber)) {
                return new CurveColumns(file, delimiter, 0, 0, 1, 2, 3);
            }
        }
        throw new BadInputException(file + ":" + lines.get(0).line()
                + ": no header names a speed and a watts column. Start the table with level,speed,watts.");
    }

    /** The column called level, or else the only other one. */
    private static int levelAmong(List<String> names, int speed, int watts) {
        int named = indexOf(LEVEL, names);
        return named < 0 && names.size() == 3 ? 3 - speed - watts : named;
    }

    private static int indexOf(Pattern name, List<String> names) {
        return IntStream.range(0, names.size())
                .filter(i -> name.matcher(
                                names.get(i).replaceFirst("^#\\s*", "").toLowerCase(Locale.ROOT))
                        .matches())
                .findFirst()
                .orElse(-1);
    }

    private static List<String> cellsOrNone(Sample line, char delimiter) {
        try {
            return Cells.of(line.text(), delimiter);
        } catch (Unreadable e) {
            return List.of();
        }
    }

    boolean named() {
        return header > 0;
    }

    /** Empty for the header, what stands above it, a comment and a row of empty cells. */
    Optional<Row> row(Sample line) {
        if (line.line() <= header || line.text().stripLeading().startsWith("#")) {
            return Optional.empty();
        }
        try {
            List<String> cells = Cells.of(line.text(), delimiter);
            if (cells.size() > width && Numbers.looksLikeNumber(cells.get(width))) {
                throw new Unreadable("it has " + cells.size() + " cells where the table has " + width + " columns");
            }
            return cells.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Row(line.line(), cell(cells, level), cell(cells, speed), cell(cells, watts)));
        } catch (Unreadable e) {
            throw new BadInputException(file + ":" + line.line() + ": " + e.getMessage() + ". Correct the row.");
        }
    }

    private static String cell(List<String> cells, int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
}
