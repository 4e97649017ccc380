package las.traces.parse;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import org.jspecify.annotations.Nullable;

/** The lines at the start of an input, which can be gone through again and again. */
interface Feed {
    /** Each line is valid only until the next. */
    void forEach(Consumer<Line> lines);

    /** With {@code whole}, the sample is all of the file, so its last line counts even with no line ending. */
    static Feed of(byte[] sample, int length, boolean whole, @Nullable Charset encoding) {
        return lines -> new LineSplitter(sample, length, encoding).split(sample, 0, length, whole, lines);
    }

    /** Copies of the first lines that hold anything. */
    default List<Line> first(int count) {
        List<Line> first = new ArrayList<>();
        forEach(line -> {
            if (first.size() < count && !line.isBlank() && !line.aside) {
                first.add(line.copy());
            }
        });
        return first;
    }
}
