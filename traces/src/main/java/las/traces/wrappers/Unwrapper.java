package las.traces.wrappers;

import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.traces.text.Envelope;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import org.jspecify.annotations.Nullable;

/**
 * Peels the wrappers off the lines of one file, however they are nested, and joins the lines that a wrapper split. The
 * limit on a line's length holds for the joined line.
 */
public final class Unwrapper {
    public static final int MAX_LAYERS = 8;

    private static final int MAX_OPEN_STREAMS = 64;

    /** The parts so far of a split line. */
    private static final class Parts {
        final Line first;
        final int depth;
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

        Parts(Line first, int depth) {
            this.first = first;
            this.depth = depth;
        }

        /** Past the limit the line is refused anyway, so no more is kept. */
        void add(Line part) {
            if (bytes.size() <= LineSplitter.MAX_LINE_BYTES) {
                bytes.write(part.bytes, part.from, part.to - part.from);
            }
        }

        Line joined() {
            return first.with(bytes.toByteArray());
        }
    }

    private final int layers;
    private final JsonWrappers json;
    private final Map<String, Parts> open = new LinkedHashMap<>();
    private final Set<String> seen = new LinkedHashSet<>();

    /** Peels at most {@code layers} wrappers. {@code sample} is the first lines, of a file that may be {@code growing}. */
    public Unwrapper(int layers, List<Line> sample, boolean growing) {
        this.layers = layers;
        json = new JsonWrappers(layers == 0 ? List.of() : sample, growing);
    }

    /** Hands on the lines inside {@code line}: none for a part, and several for a batch. */
    public void peel(Line line, Consumer<Line> lines) {
        peel(line, 0, lines);
    }

    /** Hands on the lines whose last part never came. */
    public void finish(Consumer<Line> lines) {
        while (!open.isEmpty()) {
            giveUpOldest(lines);
        }
    }

    /** The names of the wrappers that were met, outermost first. */
    public List<String> seen() {
        return List.copyOf(seen);
    }

    private void peel(Line line, int depth, Consumer<Line> lines) {
        Optional<List<Layer>> found = depth >= layers || line.aside
                ? Optional.empty()
                : json.peel(line).or(() -> Prefix.peel(line).map(List::of));
        if (found.isEmpty()) {
            lines.accept(line);
            return;
        }
        for (Layer layer : found.get()) {
            seen.add(layer.wrapper());
            if (layer.stream() == null || (open.isEmpty() && !layer.partial())) {
                peel(layer.inner(), depth + 1, lines);
            } else {
                join(layer, stream(layer.stream(), line.envelope), depth + 1, lines);
            }
        }
    }

    /** The lines of several containers may be mixed under one outer wrapper. */
    private static String stream(String inner, @Nullable Envelope outer) {
        return outer == null
                ? inner
                : inner
                        + Stream.of("pod", "container", "hostname", "program")
                                .map(outer::field)
                                .toList();
    }

    private void join(Layer layer, String stream, int depth, Consumer<Line> lines) {
        Parts parts = open.computeIfAbsent(stream, unused -> new Parts(layer.inner(), depth));
        parts.add(layer.inner());
        if (!layer.partial()) {
            open.remove(stream);
            peel(parts.joined(), depth, lines);
        } else if (open.size() > MAX_OPEN_STREAMS) {
            giveUpOldest(lines);
        }
    }

    private void giveUpOldest(Consumer<Line> lines) {
        Parts parts =
                Objects.requireNonNull(open.remove(open.keySet().iterator().next()));
        Line line = parts.joined();
        line.unfinished = true;
        peel(line, parts.depth, lines);
    }
}
