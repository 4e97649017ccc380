package las.backtest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Study;
import las.backtest.study.Summary;
import las.core.internal.hardware.Hardware;
import las.traces.read.Note;

/**
 * Something that the reader of the input or the study assumed or doubts, to be shown beside the figure that it affects.
 *
 * @param affects the figure's name in the JSON report
 */
public record Remark(Note.Kind kind, String affects, String text) {
    /** Where a report shows a remark. */
    public enum Place {
        /** Beside the peak or the size of the fleet. */
        SIZE,
        /** Beside the energy. */
        ENERGY,
        /** Beside the total work and the times. */
        SCOPE,
        /** Beside the table of keys. */
        KEYS
    }

    private static final String ENERGY = "energy";
    private static final int SHORT_KEY_DEADLINES = 3;

    public static List<Remark> all(Results results) {
        Study study = results.study();
        List<Remark> remarks = new ArrayList<>();
        study.trace()
                .notes()
                .forEach(note -> remarks.add(
                        new Remark(note.kind(), note.affects().name().toLowerCase(Locale.ROOT), note.text())));
        study.hardware()
                .flatMap(Hardware::curve)
                .ifPresent(curve -> curve.caveats()
                        .forEach(caveat -> remarks.add(new Remark(Note.Kind.ASSUMPTION, ENERGY, caveat))));
        if (study.model().seasonal() && !results.lackingPredictedJobs().isEmpty()) {
            remarks.add(
                    new Remark(
                            Note.Kind.DOUBT,
                            ENERGY,
                            String.join(" and ", results.lackingPredictedJobs())
                                    + " ran with no forecast: where deadlines differ, a forecast of each step's total (auto,"
                                    + " previous-day, previous-week) cannot be used. Pass a table of expected jobs as --forecast."));
        }
        shortKeys(results).ifPresent(text -> remarks.add(new Remark(Note.Kind.DOUBT, ENERGY, text)));
        return remarks;
    }

    /** The texts that belong at {@code place}. */
    public static List<String> at(Place place, Results results) {
        return all(results).stream()
                .filter(remark -> remark.place() == place)
                .map(remark -> "Note: " + remark.text)
                .toList();
    }

    private Place place() {
        return switch (affects) {
            case "peak" -> Place.SIZE;
            case ENERGY -> Place.ENERGY;
            case "keys" -> Place.KEYS;
            default -> Place.SCOPE;
        };
    }

    private static Optional<String> shortKeys(Results results) {
        List<Summary> brief = results.keys().values().stream()
                .filter(key -> key.work() > 0
                        && key.steps()
                                < SHORT_KEY_DEADLINES * results.study().model().deadlineSteps())
                .toList();
        if (brief.isEmpty() || !results.study().policies().contains(PolicyNames.ADAPTIVE)) {
            return Optional.empty();
        }
        String which = results.keys().size() == 1
                ? "This trace spans"
                : Figures.amount(brief.size()) + " of "
                        + Figures.count(results.keys().size(), "key") + ", with "
                        + Figures.someOf(
                                brief.stream().mapToDouble(Summary::work).sum(),
                                results.total().work())
                        + " of the work, " + (brief.size() == 1 ? "spans" : "span");
        return Optional.of(which + " only a few deadlines, so the sudden end weighs heavily: adaptive expects traffic"
                + " to go on. Judge by a longer trace.");
    }
}
