package las.stream.state;

import java.util.Map;
import java.util.Objects;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.PastSteps;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one key's state in the store, with one small write for most changes.
 *
 * <p>Pages from 0 up are the scheduler's checkpoint. Input rewrites the <em>input page</em>, which is a {@link ClockPage}.
 * A step rewrites the <em>step page</em>, which is a {@link ClockPage} followed by the tail of the {@link Journal}. The
 * page whose clock has scheduled more is the newer of the two, and in a tie it is the input page.
 */
final class KeyPages {
    private static final long INPUT_PAGE = -1;
    private static final long STEP_PAGE = -2;

    /**
     * What the store holds of one key.
     *
     * @param checkpoint empty if the scheduler has had no step and no prediction
     */
    record Stored(ClockPage page, Map<Long, byte[]> checkpoint, PastSteps since) {}

    private final PageStore store;

    /** Null while the stored checkpoint cannot be built on, so that the next change of the scheduler needs a new one. */
    private @Nullable Journal journal;

    private boolean needsCheckpoint;
    private boolean stepped;

    KeyPages(PageStore store) {
        this.store = store;
    }

    /** It takes its own pages out of {@code pages}. */
    static Stored read(Map<Long, byte[]> pages) {
        byte[] inputPage = pages.get(INPUT_PAGE);
        byte[] stepPage = pages.get(STEP_PAGE);
        ClockPage newest = inputPage == null ? null : ClockPage.fromBytes(inputPage);
        PastSteps since = PastSteps.NONE;
        if (stepPage != null) {
            Unpacker in = ClockPage.open(stepPage);
            ClockPage atStep = ClockPage.unpack(in);
            since = Journal.read(in, atStep.clock(), pages);
            if (newest == null || atStep.clock().nextStep() > newest.clock().nextStep()) {
                newest = atStep;
            }
        }
        pages.keySet().removeIf(id -> id < 0);
        return new Stored(Objects.requireNonNull(newest, "a key's clock"), pages, since);
    }

    void stepTaken(PastSteps.Entry entry, boolean onRealQueue) {
        stepped = true;
        if (journal == null || journal.endsAt(entry.step(), onRealQueue)) {
            schedulerChanged();
        } else {
            journal.add(entry);
        }
    }

    /** The scheduler has changed in another way than by a step. */
    void schedulerChanged() {
        needsCheckpoint = true;
        journal = null;
    }

    void save(String key, ClockPage page, KeyScheduler scheduler) {
        if (needsCheckpoint) {
            scheduler.saveChanges(store);
            journal = new Journal(key, scheduler.terms());
            needsCheckpoint = false;
        }
        Packer out = page.pack();
        if (stepped && journal != null) {
            journal.write(store, out);
            store.put(STEP_PAGE, out.toBytes());
        } else {
            store.put(INPUT_PAGE, out.toBytes());
        }
        stepped = false;
    }

    /** Removes every page. */
    void clear() {
        store.clear();
        stepped = false;
        schedulerChanged();
    }
}
