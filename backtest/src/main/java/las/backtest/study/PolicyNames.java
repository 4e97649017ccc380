package las.backtest.study;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import las.core.BadInputException;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;

/** The names that a study takes: those of the online policies, and of the yardsticks that only a backtest runs. */
public final class PolicyNames {
    public static final String ADAPTIVE = "adaptive";
    public static final String ASAP = "asap";

    /** The offline optimum. */
    public static final String OPT = "opt";

    /** Top speed while there is work, and then idle. */
    public static final String RACE = "race";

    /** Kubernetes' autoscaler on the use of CPU, for a pool. */
    public static final String HPA = "hpa";

    /** KEDA on the queue's length, tuned in hindsight, for a pool. */
    public static final String KEDA = "keda";

    private PolicyNames() {}

    /** Checks the names against the settings, and returns them in their own spelling, each once. */
    public static List<String> check(List<String> names, Settings model, Optional<Hardware> hardware) {
        List<String> policies = names.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        if (policies.isEmpty()) {
            throw new BadInputException("--policy is empty. Name a policy, such as adaptive.");
        }
        for (String name : policies) {
            if (name.equals(RACE) && hardware.isEmpty() && Double.isInfinite(model.maxSpeed())) {
                throw new BadInputException("--policy race runs at top speed, and none is set. Pass --capacity.");
            }
            if (isAutoscaler(name) && !(hardware.orElse(null) instanceof Pool)) {
                throw new BadInputException("--policy " + name + " sizes a pool. Pass --replicas and --capacity.");
            }
            if (isOnline(name)) {
                model.toBuilder().policy(PolicyKind.fromId(name)).build();
            }
        }
        return policies;
    }

    /** Whether a scheduler can run this policy. */
    public static boolean isOnline(String name) {
        return !name.equals(OPT) && !name.equals(RACE) && !isAutoscaler(name);
    }

    /** Whether this is another project's autoscaler, which only a pool can have. */
    static boolean isAutoscaler(String name) {
        return name.equals(HPA) || name.equals(KEDA);
    }

    /** What a report shows beside the chosen policies. */
    public static List<String> baselines(Optional<Hardware> hardware) {
        if (hardware.orElse(null) instanceof Pool) {
            return List.of(HPA, KEDA);
        }
        return hardware.flatMap(Hardware::curve).isPresent()
                ? List.of(RACE, ASAP, "avr", "oa", OPT)
                : List.of(ASAP, "avr", "oa", OPT);
    }
}
