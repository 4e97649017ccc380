package las.traces.series;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import las.core.Durations;
import las.traces.read.Measure;
import las.traces.read.Measure.Stamp;
import las.traces.read.Note;
import las.traces.read.Note.Figure;
import las.traces.read.Values;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Whether the numbers of a series are counts, rates or a running total.
 *
 * <p>The user's word comes first, then a unit, then a name that the numbers bear out. A shape alone mostly raises just a
 * doubt, since work that grows steadily looks like a running total.
 *
 * @param perMillis the time that a rate is given for
 */
public record Meaning(Values values, long perMillis, Optional<Note> note) {
    private static final int RISES_TO_DOUBT = 4;
    private static final int RISES_TO_BE_SURE = 100;

    /** How the values move from row to row. */
    private static final class Shape {
        long rises;
        long falls;
        long values;
        long fractions;

        /** The rises that are much smaller than the one before, which a steady ramp does not have. */
        long slowdowns;

        Shape(List<Rows> series) {
            for (Rows rows : series) {
                double last = Double.NaN;
                double lastRise = Double.NaN;
                for (int i = 0; i < rows.size; i++) {
                    double value = rows.values[i];
                    if (!Double.isNaN(value)) {
                        rises += value > last ? 1 : 0;
                        falls += value < last ? 1 : 0;
                        fractions += value == Math.rint(value) ? 0 : 1;
                        slowdowns += value - last < 0.97 * lastRise - 1 ? 1 : 0;
                        lastRise = value - last;
                        values++;
                        last = value;
                    }
                }
            }
        }

        /** No traffic grows for so long by such uneven amounts without falling. */
        boolean isSurelyTotal() {
            return rises >= RISES_TO_BE_SURE && 50 * falls <= rises && 10 * slowdowns >= rises;
        }
    }

    /** What the numbers mean as far as is known before any row is seen. */
    public static Values expected(Measure measure, @Nullable Values chosen) {
        if (chosen != null) {
            return chosen;
        }
        if (measure.declared() != null) {
            return measure.declared();
        }
        return Names.isRate(measure.name())
                ? Values.RATE
                : Names.isCounter(measure.name()) ? Values.COUNTER : Values.COUNT;
    }

    /** {@code spans} is true when the rows are known to stand for spans of time. */
    static Meaning of(Measure measure, @Nullable Values chosen, List<Rows> series, boolean spans) {
        String name = measure.name();
        String subject = name.isEmpty() ? "The values" : "The values of " + Unreadable.quote(name);
        long named = Names.perMillis(name);
        long per = measure.perMillis() > 0 ? measure.perMillis() : named > 0 ? named : 1000;
        Values expected = expected(measure, chosen);
        if (chosen != null || measure.declared() == Values.COUNT) {
            return new Meaning(expected, per, Optional.empty());
        }
        boolean declared = measure.declared() != null;
        if (expected == Values.RATE && (declared || spans)) {
            return assumed(
                    Values.RATE,
                    per,
                    subject + " were read as work per "
                            + Durations.format(Duration.ofMillis(per)).replaceFirst("^1s$", "second")
                            + " (--values rate). Pass --values count if each is its row's own total.");
        }
        Shape shape = new Shape(series);
        boolean borneOut = declared || (shape.rises > 0 && 3 * shape.falls <= shape.rises);
        // Rows with no times, and those named as work, are what the user wrote for this program.
        boolean exported =
                spans && (measure.rowMillis() == 0 || measure.stamp() == Stamp.END) && !name.matches("work|forecast");
        if (expected == Values.COUNTER ? borneOut : exported && shape.isSurelyTotal()) {
            return assumed(
                    Values.COUNTER,
                    per,
                    subject + " were read as a running total, whose rises are the work"
                            + " (--values counter). Pass --values count if each is its row's own total.");
        }
        return new Meaning(
                Values.COUNT,
                per,
                doubt(measure, expected, shape, spans)
                        .map(why -> Note.doubt(Figure.WORK, subject + " were added up as counts, but " + why + ".")));
    }

    private static Optional<String> doubt(Measure measure, Values expected, Shape shape, boolean spans) {
        String name = measure.name();
        if (shape.rises >= RISES_TO_DOUBT && 10 * shape.falls <= shape.rises) {
            return Optional.of("they hardly ever fall. Pass --values counter if they are a running total");
        }
        if (expected == Values.COUNTER && shape.falls < RISES_TO_DOUBT && !Names.isSurelyCount(name)) {
            return Optional.of("the name suggests a running total. Pass --values counter if they are one");
        }
        String rate = ". Pass --values rate if they are per second, or --values counter if they are a running total";
        if (expected == Values.RATE || Names.mayBeRate(name)) {
            return Optional.of("the name suggests a rate" + rate);
        }
        if (measure.stamp() == Stamp.END && !Names.isSurelyCount(name)) {
            return Optional.of("nothing says that they are" + rate);
        }
        boolean fractional =
                spans && 2 * shape.fractions > shape.values && !name.isEmpty() && !Names.isSurelyCount(name);
        return fractional ? Optional.of("most are not whole numbers" + rate) : Optional.empty();
    }

    private static Meaning assumed(Values values, long perMillis, String text) {
        return new Meaning(values, perMillis, Optional.of(Note.assumption(Figure.WORK, text)));
    }
}
