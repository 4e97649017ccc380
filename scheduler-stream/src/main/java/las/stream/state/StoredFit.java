package las.stream.state;

import java.time.Duration;
import las.core.BadInputException;
import las.core.Durations;
import las.stream.clock.Timing;

/** Refuses settings under which the work that a stored key holds could not be done on time. */
final class StoredFit {
    private StoredFit() {}

    /** Returns false for a state that was stored under another step and holds no work, which is to be dropped. */
    static boolean check(StateId id, ClockPage page, Timing timing, OwnSettings own) {
        if (page.clock().stepMillis() != timing.step().toMillis()) {
            if (!page.clock().hasBacklog() && !page.work().hasWork()) {
                return false;
            }
            String step = Durations.format(Duration.ofMillis(page.clock().stepMillis()));
            throw new BadInputException("the key \"" + id.key() + "\" still has work that was scheduled with --step "
                    + step + ". Run with --step " + step
                    + " and stop the producers until the backlog is 0; then change the step.");
        }
        try {
            page.work().checkDeadlines(step -> own.at(id, step).settings());
        } catch (BadInputException e) {
            throw new BadInputException(
                    "the key \"" + id.key() + "\" holds work with a deadline of its own, and " + e.getMessage(), e);
        }
        return true;
    }
}
