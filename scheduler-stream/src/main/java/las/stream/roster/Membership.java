package las.stream.roster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import las.stream.roster.Roster.Entry;
import las.stream.settings.Flags;
import las.stream.settings.SettingsJson;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One instance's place on the {@link Roster}, which keeps instances whose settings differ from running together.
 *
 * <p>A newcomer writes its record, whose offset is its <em>ticket</em>, and reads the topic up to there. So of two that
 * start at once, the later sees the earlier. A <em>rival</em> has an earlier ticket and other settings. Every instance that
 * has joined follows the topic, and answers a newcomer that differs by writing its own record again.
 *
 * <ul>
 *   <li>A rival that answers is alive, and the newcomer is refused.
 *   <li>One that is silent and not in the consumer group has crashed, and is struck off. If it was only paused, it reads
 *       that when it wakes, and has to ask again.
 *   <li>One that is silent and outlasts its session in the group is alive too.
 * </ul>
 */
public final class Membership implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(3);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONG_GONE = Duration.ofHours(1);

    private final Cluster cluster;
    private final Instance self;
    private final boolean rolling;
    private final Roster roster;
    private final TopicReader reader;
    private final TopicWriter writer;
    private @Nullable Thread follower;

    /** Null until this instance has asked to join. */
    private @Nullable Long ticket;

    private boolean admitted;
    private long lastWritten = -1;
    private volatile boolean running;
    private volatile boolean closing;
    private boolean saidRunning;
    private Supplier<List<String>> warnings = List::of;
    private List<String> saidWarnings = List.of();
    private boolean tidied;
    private boolean changedInForce;

    /** The settings that this instance's replaced. */
    private Optional<Flags> before = Optional.empty();

    /** With {@code rolling}, only another step keeps {@code self} from joining. Nothing is written yet. */
    public Membership(Cluster cluster, Instance self, boolean rolling) {
        this.cluster = cluster;
        this.self = self;
        this.rolling = rolling;
        roster = new Roster(cluster.topics().settings());
        reader = new TopicReader(cluster, cluster.topics().settings(), 1, roster::add);
        writer = new TopicWriter(cluster, cluster.topics().settings(), 0);
    }

    /** For an instance whose state directory is locked: if its holder has other settings, that is the greater mistake. */
    public void refuseIfItsTwinDiffers() {
        reader.readToEnd();
        for (Entry entry : roster.entries()) {
            if (entry.instance().id().equals(self.id()) && conflicts(entry)) {
                throw refusal(entry.instance());
            }
        }
    }

    /**
     * Returns once this instance may take partitions, or throws {@link BadInputException}. The caller must hold the lock
     * on its state directory, which shows that an earlier instance with its id is gone.
     *
     * @param expelled is told if the instance was taken for dead, and one with other settings has replaced it
     * @return the settings that were in force
     */
    public Optional<Flags> join(Consumer<BadInputException> expelled) {
        ask();
        Optional<Flags> inForce = roster.inForce();
        follower = new Thread(() -> follow(expelled), "las-roster");
        follower.setDaemon(true);
        follower.start();
        return inForce;
    }

    /** Keeps what {@code current} gives in this instance's record, for {@code las status}. It must come before joining. */
    public void passOn(Supplier<List<String>> current) {
        warnings = current;
    }

    /** The instance has restored its state, so its settings are in force. */
    public void running() {
        running = true;
    }

    /** The instance's settings do not suit the state after all, so those that they replaced are in force again. */
    public void withdraw() {
        stopFollowing();
        if (changedInForce) {
            writer.writeOnClose(Roster.IN_FORCE, before.map(Membership::valueOf).orElse(null));
        }
    }

    @Override
    public void close() {
        stopFollowing();
        if (ticket != null) {
            writer.writeOnClose(Roster.keyOf(self), null);
        }
        writer.close();
        reader.close();
    }

    private void ask() {
        admitted = false;
        while (!admitted) {
            saidRunning = false;
            saidWarnings = List.of();
            long mine = writer.write(Roster.keyOf(self), Roster.valueOf(self, null, false));
            ticket = mine;
            lastWritten = mine;
            reader.readPast(mine);
            roster.checkFormat();
            if (!rivals(mine).isEmpty()) {
                outlastRivals(mine);
            }
            admitted = !roster.wasStruckOffAfter(self, mine);
        }
    }

    private void outlastRivals(long mine) {
        listen(mine, TIME_TO_ANSWER);
        try (GroupMembers groups = new GroupMembers(cluster)) {
            Long firstLook = null;
            while (!rivals(mine).isEmpty() && !roster.wasStruckOffAfter(self, mine)) {
                Set<String> members = groups.of(self.group()).orElseThrow(() -> Refusals.ofGroup(self.group()));
                long now = System.nanoTime();
                for (Entry entry : rivals(mine)) {
                    Instance rival = entry.instance();
                    if (!members.contains(rival.id())) {
                        strikeOff(rival);
                    } else if (firstLook == null) {
                        LOG.warn(
                                "The instance with other settings, {}, is silent. Waiting until its session ends.",
                                rival.name());
                    } else if (now - firstLook
                            > rival.session().plus(TIME_TO_ANSWER).toNanos()) {
                        throw refusal(rival);
                    }
                }
                firstLook = firstLook == null ? now : firstLook;
                listen(mine, RETRY_PAUSE.dividedBy(4));
            }
        }
    }

    /**
     * Follows the topic until the time is over or no rival is left, and throws if one answers. It answers no one itself,
     * since an instance that may yet be refused must not have another refused.
     */
    private void listen(long mine, Duration time) {
        long started = System.nanoTime();
        while (!rivals(mine).isEmpty() && !roster.wasStruckOffAfter(self, mine)) {
            for (Entry rival : rivals(mine)) {
                if (rival.offset() > mine) {
                    throw refusal(rival.instance());
                }
            }
            if (System.nanoTime() - started > time.toNanos()) {
                return;
            }
            reader.poll();
        }
    }

    private List<Entry> rivals(long mine) {
        return others().stream()
                .filter(entry -> entry.ticket() < mine && conflicts(entry))
                .toList();
    }

    private List<Entry> others() {
        return roster.entries().stream()
                .filter(entry -> entry.instance().group().equals(self.group())
                        && !entry.instance().id().equals(self.id()))
                .toList();
    }

    /** A key that moves between instances with different steps would lose what it has learnt, or stop its new owner. */
    private boolean conflicts(Entry other) {
        return rolling ? stepDiffers(other.instance()) : differs(other);
    }

    private boolean differs(Entry other) {
        return !other.instance().flags().equals(self.flags());
    }

    private boolean stepDiffers(Instance other) {
        return !other.flags().get("step").equals(self.flags().get("step"));
    }

    private BadInputException refusal(Instance rival) {
        return new BadInputException("a scheduler with other settings is running (" + rival.name() + "): "
                + String.join("; ", self.flags().differencesFrom(rival.flags())) + ". Give this one the same"
                + (stepDiffers(rival)
                        ? ", or stop all instances first. The step cannot change one instance at a time."
                        : ", stop all instances first, or pass --rolling-change to change them one at a time."));
    }

    private void strikeOff(Instance other) {
        reader.readPast(writer.write(Roster.keyOf(other), null));
    }

    private void answerNewcomers() {
        if (others().stream().anyMatch(other -> other.ticket() > lastWritten && differs(other))) {
            writeSelf(saidRunning);
        }
    }

    private void writeSelf(boolean asRunning) {
        List<String> current = warnings.get();
        lastWritten = writer.write(Roster.keyOf(self), Roster.valueOf(self.warningOf(current), ticket, asRunning));
        saidWarnings = current;
        saidRunning = asRunning;
    }

    private void follow(Consumer<BadInputException> expelled) {
        boolean warned = false;
        try {
            while (!closing) {
                try {
                    keepUp();
                    warned = false;
                } catch (InterruptException e) {
                    return;
                } catch (KafkaException | ServiceException e) {
                    if (!warned) {
                        LOG.warn("Cannot follow the settings topic, and trying again: {}.", cluster.explain(e));
                    }
                    warned = true;
                    Thread.sleep(RETRY_PAUSE.toMillis());
                }
            }
        } catch (BadInputException e) {
            expelled.accept(e);
        } catch (InterruptedException e) {
            // Closed.
        }
    }

    private void keepUp() {
        reader.poll();
        if (!admitted || (ticket != null && roster.wasStruckOffAfter(self, ticket))) {
            ask();
        }
        answerNewcomers();
        if (!warnings.get().equals(saidWarnings)) {
            writeSelf(saidRunning);
        }
        if (running && !saidRunning) {
            putInForce();
            writeSelf(true);
        } else if (running && !isInForce() && others().stream().noneMatch(this::holdsThoseInForce)) {
            // A rolling change was taken back.
            putInForce();
        } else if (running && !tidied) {
            tidied = true;
            strikeOffTheLongGone();
        }
    }

    private boolean isInForce() {
        return roster.inForce().equals(Optional.of(self.flags()));
    }

    private boolean holdsThoseInForce(Entry other) {
        return roster.inForce().equals(Optional.of(other.instance().flags()));
    }

    private void putInForce() {
        if (!isInForce()) {
            before = roster.inForce();
            changedInForce = true;
            reader.readPast(writer.write(Roster.IN_FORCE, valueOf(self.flags())));
        }
    }

    /** Each crash on a state directory that is then thrown away leaves a record behind. */
    private void strikeOffTheLongGone() {
        List<Instance> old = others().stream()
                .filter(other -> System.currentTimeMillis() - other.sentMillis() > LONG_GONE.toMillis())
                .map(Entry::instance)
                .toList();
        if (!old.isEmpty()) {
            try (GroupMembers groups = new GroupMembers(cluster)) {
                groups.of(self.group())
                        .ifPresent(members -> old.stream()
                                .filter(other -> !members.contains(other.id()))
                                .forEach(this::strikeOff));
            }
        }
    }

    private static byte[] valueOf(Flags flags) {
        return SettingsJson.bytes(SettingsJson.of(flags));
    }

    private void stopFollowing() {
        if (follower != null) {
            closing = true;
            follower.interrupt();
            boolean interrupted = false;
            while (follower.isAlive()) {
                try {
                    follower.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
