package las.traces.read;

/**
 * Something that a reader assumed or doubted, which whoever reads a report should know.
 *
 * @param affects the figure that is wrong if the assumption fails or the doubt is right
 * @param text whole sentences on one line. They may quote the user's data, and they name no directory.
 */
public record Note(Kind kind, Figure affects, String text) {
    public enum Kind {
        /** The input left something open, and the reader took the usual meaning. */
        ASSUMPTION,

        /** Something suggests that the reading is wrong, or that the input is incomplete. */
        DOUBT
    }

    public enum Figure {
        /** The total of the work. */
        WORK,

        /** When the work arrived: the start, the end and the number of steps. */
        TIMES,

        /** Which key the work belongs to. */
        KEYS,

        /** How bursty the work is: the peak, and with it the saving over serving at once. */
        PEAK
    }

    public static Note assumption(Figure affects, String text) {
        return new Note(Kind.ASSUMPTION, affects, text);
    }

    public static Note doubt(Figure affects, String text) {
        return new Note(Kind.DOUBT, affects, text);
    }
}
