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
    int START_BYTES = 1 << 18;

    /** Each line is valid only until the next. */
    void forEach(Consumer<Line> lines);

    /** With {@code whole}, the sample is all of the file, so its last line counts even with no line ending. */
    static Feed of(byte[] sample, int length, boolean whole, @Nullable Charset encoding) {
        return new Feed() {
            @Override
            public void forEach(Consumer<Line> lines) {
                new LineSplitter(sample, length, encoding).split(sample, 0, length, whole, lines);
            }

            /** The first lines are nearly always in a small part of the sample, so the rest need not be split. */
            @Override
            public List<Line> first(int count) {
                List<Line> first = length > START_BYTES
                        ? of(sample, START_BYTES, false, encoding).first(count)
                        : List.of();
                return first.size() == count ? first : Feed.super.first(count);
            }
        };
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
