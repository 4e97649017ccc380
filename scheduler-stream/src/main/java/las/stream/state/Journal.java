package las.stream.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import las.core.StateSink;
import las.core.internal.engine.PastSteps;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.feedback.LoopTiming;
import las.stream.clock.KeyClock;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The steps that a key has taken since its scheduler was last stored whole, which is its <em>checkpoint</em>. A step's
 * input and command take a dozen bytes, where the scheduler takes over a thousand. A restore does the steps again.
 *
 * <p>The newest entries are the <em>tail</em>, which is written with every step. Once it has grown, or its key has gone
 * quiet, it is sealed as a page of its own. Sealed pages are not removed at a checkpoint: the next journal overwrites them.
 */
final class Journal {
    private static final byte FORMAT = 1;

    // Steps from one checkpoint to the next. They bound the time of a restore, in which a quiet step costs little.
    private static final int BUSY_STEPS = 32;
    private static final int QUIET_STEPS = 512;

    /** A key that goes quiet waits for the later checkpoint only if it leaves no more sealed pages than this. */
    private static final int MOST_QUIET_PAGES = 8;

    private static final int SEALED_BYTES = 64;

    /** The pages of sealed entries count down from here. */
    private static final long FIRST_SEALED_PAGE = -3;

    /** Spreads the checkpoints of keys over the steps. */
    private final int phase;

    private final ClosedLoop.@Nullable Terms terms;
    private Packer tail = new Packer(0);
    private int sealedPages;
    private int steps;

    // The run of quiet steps after the tail's last entry: they had no input, and all the same command.
    private int quietSteps;
    private double quietCommand;

    /** {@code terms} is null unless the checkpoint was on a real queue. */
    Journal(String key, ClosedLoop.@Nullable Terms terms) {
        phase = key.hashCode();
        this.terms = terms;
    }

    /** Whether {@code step} is to be followed by a checkpoint, rather than added. */
    boolean endsAt(long step, boolean onRealQueue) {
        int length = hasGoneQuiet() && sealedPages <= MOST_QUIET_PAGES ? QUIET_STEPS : BUSY_STEPS;
        return onRealQueue != (terms != null) || (step + phase) % length == 0;
    }

    private boolean hasGoneQuiet() {
        return quietSteps > 2;
    }

    void add(PastSteps.Entry entry) {
        steps++;
        boolean quiet = JournalEntries.isQuiet(entry);
        if (quietSteps > 0 && !(quiet && entry.command() == quietCommand)) {
            JournalEntries.writeQuiet(tail, quietSteps, quietCommand);
            quietSteps = 0;
        }
        if (quiet) {
            quietSteps++;
            quietCommand = entry.command();
        } else {
            JournalEntries.write(tail, entry, terms);
        }
    }

    /** Seals the tail if it is time to, and writes the rest to {@code out}. */
    void write(StateSink store, Packer out) {
        if (tail.size() >= SEALED_BYTES || (tail.size() > 0 && hasGoneQuiet())) {
            store.put(
                    FIRST_SEALED_PAGE - sealedPages++,
                    new Packer(1 + tail.size()).format(FORMAT).append(tail).toBytes());
            tail = new Packer(0);
        }
        out.number(steps).number(sealedPages).number(terms == null ? 0 : terms.deadlineSteps());
        if (terms != null) {
            out.number(terms.timing().graceMillis()).number(terms.timing().startupMillis());
        }
        out.append(tail);
        if (quietSteps > 0) {
            JournalEntries.writeQuiet(out, quietSteps, quietCommand);
        }
    }

    /** The steps that {@link #write} wrote when the key's clock was {@code clock}. */
    static PastSteps read(Unpacker in, KeyClock clock, Map<Long, byte[]> pages) {
        int steps = in.count();
        int sealedPages = in.count();
        int deadlineSteps = in.count();
        ClosedLoop.Terms terms = deadlineSteps == 0
                ? null
                : new ClosedLoop.Terms(new LoopTiming(clock.stepMillis(), in.number(), in.number()), deadlineSteps);
        List<PastSteps.Entry> entries = new ArrayList<>(steps);
        long first = clock.nextStep() - steps;
        for (int i = 0; i < sealedPages; i++) {
            byte[] sealed = Objects.requireNonNull(pages.get(FIRST_SEALED_PAGE - i), "a page of the journal");
            JournalEntries.readAll(new Unpacker(sealed, FORMAT), first, terms, entries);
        }
        JournalEntries.readAll(in, first, terms, entries);
        if (entries.size() != steps) {
            throw new IllegalStateException("a stored journal has " + entries.size() + " of its " + steps + " steps");
        }
        return new PastSteps(entries, terms);
    }
}
