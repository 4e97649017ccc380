package las.traces;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import las.core.Series;
import org.jspecify.annotations.Nullable;

/** One key's work per step. Rows may come in any order, and memory grows with the steps that have rows, not the rows. */
final class StepTotals {
    private static final int BLOCK_BITS = 5;
    static final int BLOCK_STEPS = 1 << BLOCK_BITS;

    /** A run of steps, and where its first row came from. */
    static final class Block {
        final long index;
        final String file;
        final long line;

        /** NaN in a step that has no row. */
        final double[] work = new double[BLOCK_STEPS];

        long rows;
        long firstStep = Long.MAX_VALUE;
        long lastStep = Long.MIN_VALUE;

        Block(long index, String file, long line) {
            this.index = index;
            this.file = file;
            this.line = line;
            Arrays.fill(work, Double.NaN);
        }

        /** The steps that have a row. */
        LongStream steps() {
            return LongStream.rangeClosed(firstStep, lastStep)
                    .filter(step -> !Double.isNaN(work[(int) (step & (BLOCK_STEPS - 1))]));
        }
    }

    private final Map<Long, Block> blocks = new HashMap<>();

    /** Recently used blocks by their index, since rows in no order would look up the map each time. */
    private @Nullable Block[] recent = new Block[1];

    /** Returns the step's new total. {@code rows} is 0 for a further part of a row that is shared out. */
    double add(long step, double work, int rows, String file, long line) {
        long index = step >> BLOCK_BITS;
        Block block = recent[(int) index & (recent.length - 1)];
        if (block == null || block.index != index) {
            block = blocks.computeIfAbsent(index, unused -> new Block(index, file, line));
            recent = blocks.size() > recent.length ? new Block[2 * recent.length] : recent;
            recent[(int) index & (recent.length - 1)] = block;
        }
        block.rows += rows;
        block.firstStep = Math.min(block.firstStep, step);
        block.lastStep = Math.max(block.lastStep, step);
        int at = (int) (step & (BLOCK_STEPS - 1));
        block.work[at] = Double.isNaN(block.work[at]) ? work : block.work[at] + work;
        return block.work[at];
    }

    /** A live view: removing a block removes its work. */
    Collection<Block> blocks() {
        return blocks.values();
    }

    long firstStep() {
        return blocks().stream().mapToLong(block -> block.firstStep).min().orElseThrow();
    }

    long endStep() {
        return blocks().stream().mapToLong(block -> block.lastStep).max().orElseThrow() + 1;
    }

    /** From the first row's step to the last one's, with {@code absent} in each step that has no row. */
    double[] toArray(double absent) {
        long first = firstStep();
        double[] work = new double[(int) (endStep() - first)];
        Arrays.fill(work, absent);
        for (Block block : blocks()) {
            for (long step = block.firstStep; step <= block.lastStep; step++) {
                double value = block.work[(int) (step & (BLOCK_STEPS - 1))];
                work[(int) (step - first)] = Double.isNaN(value) ? absent : value;
            }
        }
        return work;
    }

    Series toSeries() {
        Series.Builder series = Series.builder(firstStep());
        for (Block block : blocks()) {
            for (long step = block.firstStep; step <= block.lastStep; step++) {
                double value = block.work[(int) (step & (BLOCK_STEPS - 1))];
                series.add(step, Double.isNaN(value) ? 0 : value);
            }
        }
        return series.build();
    }
}
