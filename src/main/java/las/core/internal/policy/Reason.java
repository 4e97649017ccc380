package las.core.internal.policy;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Why a step has its speed. Where several hold, it is the first of them. Commands carry the ids, so none may change. */
public enum Reason {
    LIMIT("more is needed than the speed limit allows"),
    MINIMUM("the pool's minimum is more than the work needs"),
    HELD("the replica count is near the plan, and a change costs a start-up"),
    UNCONFIRMED("no queue report has yet shown that earlier work is done"),
    IDLE("no work waits"),
    CATCHING_UP("work is overdue, or was left by the limit or by earlier settings"),
    DEADLINE("the lowest steady speed that meets the deadlines of the work that waits"),
    EFFICIENT("going slower would save no energy on this hardware"),
    FORECAST("planned for the work that is expected, as well as for what waits"),
    POLICY("the policy's own rule");

    /** Two speeds that differ by less than this share are the same, worked out in two ways. */
    private static final double ROUNDING = 1e-9;

    private final String id = name().toLowerCase(Locale.ROOT).replace('_', '-');
    private final String meaning;

    Reason(String meaning) {
        this.meaning = meaning;
    }

    /** Empty for an id of a later release. */
    public static Optional<Reason> fromId(String id) {
        return Arrays.stream(values()).filter(reason -> reason.id.equals(id)).findFirst();
    }

    /** Whether {@code speed} is above {@code other} by more than rounding. */
    public static boolean exceeds(double speed, double other) {
        return speed > other * (1 + ROUNDING);
    }

    /** Why {@code policy} wants {@code asked} done in {@code step}, of which it did not know that {@code owed} was left. */
    static Reason of(Policy policy, Step step, double asked, double owed) {
        Backlog backlog = step.backlog();
        if (backlog.overdue() > 0) {
            return CATCHING_UP;
        }
        if (backlog.size() == 0) {
            return IDLE;
        }
        if (exceeds(asked, asked - owed)) {
            return CATCHING_UP;
        }
        double work = Math.min(Math.max(asked, backlog.dueBy(step.index())), backlog.total());
        double pace = backlog.evenPace(step.index());
        return exceeds(work, pace) || exceeds(pace, work) ? policy.reason(step.index(), work) : DEADLINE;
    }

    public String id() {
        return id;
    }

    /** In the user's words. */
    public String meaning() {
        return meaning;
    }
}
