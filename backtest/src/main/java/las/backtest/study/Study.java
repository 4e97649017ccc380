package las.backtest.study;

import java.util.List;
import java.util.Optional;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.traces.Trace;

/**
 * The question that a report answers: these policies, with these settings, on this trace.
 *
 * @param title what the trace is, for a reader
 * @param model the user's settings, before the hardware has its say
 * @param hardware what serves each key; empty in the paper's model
 * @param policies the names that the user chose, checked by {@link PolicyNames}
 * @param lambda the λ of the error measure err^(λ)
 */
public record Study(
        String title,
        Trace trace,
        ForecastSource forecast,
        Settings model,
        Optional<Hardware> hardware,
        List<String> policies,
        double lambda) {

    /** The model on this hardware. */
    public Settings settings() {
        return hardware.map(machines -> machines.applyTo(model)).orElse(model);
    }

    /** The settings of one online policy. */
    public Settings settings(String policy) {
        return settings().toBuilder()
                .policy(PolicyKind.fromId(policy))
                .shiftTolerance(toleratesShift(policy) ? model.shiftTolerance() : 0)
                .build();
    }

    /** Whether Noise-Robust wraps {@code policy}. It never wraps asap, which savings are measured against. */
    public boolean toleratesShift(String policy) {
        return model.shiftSteps() > 0
                && policies.contains(policy)
                && PolicyNames.isOnline(policy)
                && !policy.equals(PolicyNames.ASAP);
    }

    /** The policy that a report is about: the first chosen one that is no yardstick, or else the first. */
    public String subject() {
        return policies.stream()
                .filter(policy -> PolicyNames.isOnline(policy) && !policy.equals(PolicyNames.ASAP))
                .findFirst()
                .or(() -> policies.stream()
                        .filter(policy -> !policy.equals(PolicyNames.OPT))
                        .findFirst())
                .orElse(PolicyNames.OPT);
    }

    public Study with(Settings otherModel, List<String> otherPolicies) {
        return new Study(title, trace, forecast, otherModel, hardware, otherPolicies, lambda);
    }

    public Study on(Hardware other) {
        return new Study(title, trace, forecast, model, Optional.of(other), policies, lambda);
    }
}
