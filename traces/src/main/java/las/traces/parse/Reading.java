package las.traces.parse;

import java.util.List;
import las.traces.read.Note;

/**
 * How one input was understood.
 *
 * @param read the requests or rows that were counted
 * @param skipped the lines that could not be used
 * @param messages the lines that were passed over as a server's own messages
 * @param description the format, and what else was settled, in words
 * @param hasTimes false for a table that has one step a row
 * @param holdsCounts true when a time with no row is unknown, rather than free of requests
 * @param steady true when the rows came so steadily that a long time with none is suspect
 */
public record Reading(
        long read,
        long skipped,
        long messages,
        String description,
        boolean hasTimes,
        boolean holdsCounts,
        boolean steady,
        List<Note> notes) {}
