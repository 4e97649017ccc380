package las.traces;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import las.traces.parse.Reading;
import las.traces.read.Note;

/** Gathers the notes of all files of a trace. Many files of one kind give each note once. */
final class Notes {
    private static final int MAX_NOTES = 20;

    private final Consumer<String> log;
    private final Set<Note> notes = new LinkedHashSet<>();
    private long read;
    private long messages;

    /** {@code log} takes each note as it comes, with the path of its file. */
    Notes(Consumer<String> log) {
        this.log = log;
    }

    void add(String file, Reading reading) {
        read += reading.read();
        messages += reading.messages();
        reading.notes().forEach(note -> add(file + ": ", note));
    }

    void add(Note note) {
        add("", note);
    }

    private void add(String place, Note note) {
        if (notes.add(note) && notes.size() <= MAX_NOTES) {
            log.accept(place + note.text());
        }
    }

    /** For a note on what the log has already been told in other words. */
    void keep(Note note) {
        notes.add(note);
    }

    /** Doubts come first. */
    List<Note> finish() {
        if (messages > 0) {
            String text =
                    (messages == 1 ? "1 line shows no request and was" : messages + " lines show no request and were")
                            + " passed over, as the server's own messages.";
            keep(
                    messages > read
                            ? Note.doubt(
                                    Note.Figure.WORK,
                                    text + " That is most of the log. If they are work, pick them with --pattern.")
                            : Note.assumption(Note.Figure.WORK, text));
        }
        List<Note> kept = new ArrayList<>(notes.stream()
                .sorted(Comparator.comparing(note -> note.kind() != Note.Kind.DOUBT))
                .limit(MAX_NOTES)
                .toList());
        if (notes.size() > MAX_NOTES) {
            kept.add(Note.doubt(
                    Note.Figure.WORK,
                    "There are " + (notes.size() - MAX_NOTES)
                            + " more notes. Read fewer files or series at a time to see them."));
        }
        return kept;
    }
}
