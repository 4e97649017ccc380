package las.stream.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import las.stream.clock.KeyClock;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The sources of one key that send heartbeats, and whether one of them has fallen silent.
 *
 * <p>A source is <em>silent</em> once the time that its last heartbeat promised has passed. It stays so until it beats
 * again or ends on purpose, until a source starts that can stand in for it, or until others have gone on without it for
 * {@link #GIVE_UP}. A heartbeat counts from the step that was open when it was sent, however far scheduling trails.
 */
final class Sources {
    /** A host that is gone for good must not hold a key at its fallback for ever, while the rest of its sources run. */
    private static final Duration GIVE_UP = Duration.ofMinutes(10);

    // Further sources are not watched, though their work counts. Past the second bound, the oldest waiting beats go.
    private static final int MOST_SOURCES = 256;
    private static final int MOST_WAITING = 2_048;

    /** The heartbeats of one source, from {@code firstMillis} to {@code lastMillis}. The latest counts from {@code step}. */
    private record Lease(String source, long step, long firstMillis, long lastMillis, long untilMillis) {
        Lease renewedBy(Lease later) {
            return new Lease(source, later.step, firstMillis, later.lastMillis, later.untilMillis);
        }

        boolean hasEnded() {
            return untilMillis == lastMillis;
        }
    }

    private final List<Lease> known = new ArrayList<>();

    /** The heartbeats of steps that are not yet scheduled, in order of step. */
    private final List<Lease> waiting = new ArrayList<>();

    void beat(long step, Arrival.Heartbeat heartbeat, long sentMillis) {
        Lease lease =
                new Lease(heartbeat.source(), step, sentMillis, sentMillis, sentMillis + heartbeat.nextWithinMillis());
        for (int i = waiting.size() - 1; i >= 0 && waiting.get(i).step() == step; i--) {
            if (waiting.get(i).source().equals(lease.source())) {
                waiting.set(i, waiting.get(i).renewedBy(lease));
                return;
            }
        }
        if (waiting.size() == MOST_WAITING) {
            waiting.remove(0);
        }
        waiting.add(lease);
    }

    /** The name of a source that is silent when {@code step} closes, if one is. Steps must follow one another. */
    @Nullable
    String silentAt(long step, long closeMillis) {
        while (!waiting.isEmpty() && waiting.get(0).step() <= step) {
            renew(waiting.remove(0));
        }
        Lease silent = null;
        for (int i = known.size() - 1; i >= 0; i--) {
            Lease lease = known.get(i);
            if (!lease.hasEnded() && lease.untilMillis() < closeMillis && findSuccessor(lease)) {
                known.remove(i);
            } else if (!lease.hasEnded() && lease.untilMillis() < closeMillis) {
                silent = lease;
            }
        }
        known.removeIf(Lease::hasEnded);
        return silent == null ? null : silent.source();
    }

    /** Whether {@code source} has beaten in a step that is not yet scheduled. */
    boolean isBack(String source) {
        return waiting.stream().anyMatch(lease -> lease.source().equals(source));
    }

    /** How long before {@code closeMillis} the source that is longest unheard last beat; null with no source. */
    @Nullable
    Long ageAt(long closeMillis) {
        long last = Long.MAX_VALUE;
        for (Lease lease : known) {
            last = Math.min(last, lease.lastMillis());
        }
        return known.isEmpty() ? null : Math.max(0, closeMillis - last);
    }

    private void renew(Lease lease) {
        for (int i = 0; i < known.size(); i++) {
            if (known.get(i).source().equals(lease.source())) {
                known.set(i, known.get(i).renewedBy(lease));
                return;
            }
        }
        if (known.size() < MOST_SOURCES) {
            known.add(lease);
        }
    }

    /** Whether {@code silent} need not be waited for any more. */
    private boolean findSuccessor(Lease silent) {
        for (int i = 0; i < known.size(); i++) {
            Lease other = known.get(i);
            if (other.firstMillis() > silent.lastMillis()) {
                // It now counts as having run from the start, so that it stands in for no second source.
                known.set(
                        i,
                        new Lease(
                                other.source(), other.step(), Long.MIN_VALUE, other.lastMillis(), other.untilMillis()));
                return true;
            }
        }
        return known.stream().anyMatch(other -> other.lastMillis() > silent.untilMillis() + GIVE_UP.toMillis());
    }

    /** The key has retired, so its sources are not expected any more. */
    void forget() {
        known.clear();
    }

    boolean isEmpty() {
        return known.isEmpty() && waiting.isEmpty();
    }

    /** A name is written once in a row, since a key mostly has one source, which is both known and waiting. */
    void write(Packer out, KeyClock clock) {
        long base = clock.baseStep();
        String before = "";
        for (List<Lease> leases : List.of(known, waiting)) {
            out.number(leases.size());
            for (Lease lease : leases) {
                out.text(lease.source().equals(before) ? "" : lease.source()).near(base, lease.step());
                out.near(base * clock.stepMillis(), lease.lastMillis());
                out.near(lease.lastMillis(), lease.firstMillis()).near(lease.lastMillis(), lease.untilMillis());
                before = lease.source();
            }
        }
    }

    void read(Unpacker in, KeyClock clock) {
        long base = clock.baseStep();
        String source = "";
        for (List<Lease> leases : List.of(known, waiting)) {
            for (int left = in.count(); left > 0; left--) {
                String name = in.text();
                source = name.isEmpty() ? source : name;
                long step = in.near(base);
                long last = in.near(base * clock.stepMillis());
                leases.add(new Lease(source, step, in.near(last), last, in.near(last)));
            }
        }
    }

    void readFixedWidth(ByteBuffer in) {
        readFixedWidth(in, known);
        readFixedWidth(in, waiting);
    }

    private static void readFixedWidth(ByteBuffer in, List<Lease> leases) {
        for (int left = in.getShort(); left > 0; left--) {
            byte[] name = new byte[in.getShort()];
            in.get(name);
            leases.add(new Lease(
                    new String(name, StandardCharsets.UTF_8), in.getLong(), in.getLong(), in.getLong(), in.getLong()));
        }
    }
}
