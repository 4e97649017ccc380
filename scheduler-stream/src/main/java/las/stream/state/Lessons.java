package las.stream.state;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import las.core.Settings;
import las.core.internal.engine.Learner;
import las.schemas.Warnings;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the keys of one partition are learning from their past, and what they have learnt and not yet taken up.
 *
 * <p>A <em>lesson</em> is a run of past steps that comes in parts. It is learnt apart from its key, so one that is never
 * finished changes nothing. A finished one waits for the key's next step. Each part is read from the store and written
 * back within its record's transaction, so the heap holds only a header for each lesson.
 */
final class Lessons {
    private static final int MAX_LESSONS = 10_000;

    /** How long a lesson waits for its next part, or for its key's traffic. */
    private static final Duration KEPT_FOR = Duration.ofDays(90);

    private static final Logger LOG = LoggerFactory.getLogger(Lessons.class);
    private static final int EXPIRED_AT_ONCE = 100;
    private static final byte FORMAT = 1;
    private static final long HEADER_PAGE = -1;

    private record Header(long id, int parts, long touchedMillis) {}

    private final KeyValueStore<Bytes, byte[]> store;
    private final Map<StateId, Header> headers = new HashMap<>();
    private final Warnings news = new Warnings(message -> LOG.info("{}", message), System::nanoTime);

    Lessons(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
    }

    static boolean isLesson(StateId id) {
        return id.replay() == StateId.LEARNING || id.replay() == StateId.LEARNT;
    }

    void restore(StateId id, Map<Long, byte[]> pages) {
        Unpacker in = new Unpacker(Objects.requireNonNull(pages.get(HEADER_PAGE), "a lesson's header"), FORMAT);
        headers.put(id, new Header(in.number(), in.count(), in.number()));
    }

    /** A first part replaces the key's unfinished lesson, and a last one its finished lesson. */
    void learn(String key, PastWork part, Settings settings, long nowMillis) throws Rejected {
        StateId learning = new StateId(key, StateId.LEARNING);
        Learner learner = part.index() == 0 ? begin(key, part, settings) : resume(learning, part, settings);
        for (double work : part.work()) {
            learner.learn(work);
        }
        remove(learning);
        StateId id = part.last() ? new StateId(key, StateId.LEARNT) : learning;
        remove(id);
        PageStore pages = new PageStore(store, id);
        learner.save(pages);
        Header header = new Header(part.id(), part.index() + 1, nowMillis);
        pages.put(
                HEADER_PAGE,
                new Packer(1)
                        .format(FORMAT)
                        .number(header.id())
                        .number(header.parts())
                        .number(header.touchedMillis())
                        .toBytes());
        headers.put(id, header);
        if (part.last()) {
            news.warn(
                    "learnt",
                    key,
                    () -> "Learnt the traffic of \"" + key + "\" from " + settings.startOf(learner.firstStep()) + " to "
                            + settings.startOf(learner.nextStep()) + ". It counts from the key's next command.");
        }
    }

    private Learner begin(String key, PastWork part, Settings settings) throws Rejected {
        if (headers.size() >= MAX_LESSONS
                && !headers.containsKey(new StateId(key, StateId.LEARNING))
                && !headers.containsKey(new StateId(key, StateId.LEARNT))) {
            throw new Rejected(
                    Reason.TOO_MANY_KEYS,
                    "its partition holds " + MAX_LESSONS + " lessons whose keys have had no traffic since, which is the"
                            + " limit. Check the --key-field of `las learn`.");
        }
        return new Learner(settings, part.firstStep());
    }

    private Learner resume(StateId id, PastWork part, Settings settings) throws Rejected {
        Header header = headers.get(id);
        boolean follows = header != null && header.id() == part.id() && header.parts() == part.index();
        return (follows ? read(id, settings) : Optional.<Learner>empty())
                .filter(learner -> learner.nextStep() == part.firstStep())
                .orElseThrow(() -> new Rejected(
                        Reason.BAD_REPLAY,
                        "part " + part.index() + " of the lesson " + part.id() + " does not follow the key's last part."
                                + " Run `las learn` again, and only one at a time for a key."));
    }

    /** Hands out the key's finished lesson, once. One that was learnt under another step is dropped. */
    Optional<Learner> take(String key, Settings settings) {
        if (headers.isEmpty()) {
            return Optional.empty();
        }
        StateId id = new StateId(key, StateId.LEARNT);
        Optional<Learner> learner = headers.containsKey(id) ? read(id, settings) : Optional.empty();
        remove(id);
        return learner;
    }

    /** Removes some of the lessons that have waited too long. */
    void expire(long nowMillis) {
        headers.entrySet().stream()
                .filter(lesson -> nowMillis - lesson.getValue().touchedMillis() >= KEPT_FOR.toMillis())
                .limit(EXPIRED_AT_ONCE)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::remove);
    }

    private Optional<Learner> read(StateId id, Settings settings) {
        return Learner.restore(settings, new PageStore(store, id).read());
    }

    private void remove(StateId id) {
        if (headers.remove(id) != null) {
            new PageStore(store, id).clear();
        }
    }
}
