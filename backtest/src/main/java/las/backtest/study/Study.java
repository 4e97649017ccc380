package las.backtest.study;

import java.util.List;
import java.util.Locale;
import las.core.Backtest;
import las.core.BadInputException;
import las.core.Job;
import las.core.Optimum;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.traces.Trace;

/**
 * The question that a report answers: these policies, with these settings, on this trace.
 *
 * @param title what the trace is, for a reader
 * @param policies the names that the user chose, {@link #OPT} perhaps among them
 * @param lambda the λ of the error measure err^(λ)
 */
public record Study(
        String title, Trace trace, ForecastSource forecast, Settings settings, List<String> policies, double lambda) {
    public static final String OPT = "opt";

    /** Checks the names and their settings, and returns the names in their own spelling, each once. */
    public static List<String> checkPolicies(List<String> names, Settings settings) {
        List<String> policies = names.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        policies.stream()
                .filter(name -> !name.equals(OPT))
                .forEach(name ->
                        settings.toBuilder().policy(PolicyKind.fromId(name)).build());
        if (policies.isEmpty()) {
            throw new BadInputException("--policy is empty. Name a policy, such as adaptive.");
        }
        return policies;
    }

    /** Noise-Robust wraps only the chosen policies, not the baselines that they are shown against. */
    public Settings settings(String policy) {
        return settings.toBuilder()
                .policy(PolicyKind.fromId(policy))
                .shiftTolerance(policies.contains(policy) ? settings.shiftTolerance() : 0)
                .build();
    }

    public Study with(Settings other, List<String> otherPolicies) {
        return new Study(title, trace, forecast, other, otherPolicies, lambda);
    }

    KeyStudy of(String key) {
        List<Job> jobs = trace.hasOwnDeadlines() ? trace.jobs(key, settings.deadlineSteps()) : List.of();
        return new KeyStudy(this, key, trace.work(key), jobs, forecast.predictions(key));
    }

    /** One key's part of a study. {@code jobs} is empty unless the trace has deadlines of its own. */
    record KeyStudy(Study study, String key, Series work, List<Job> jobs, List<Prediction> predictions) {
        Series optimum() {
            return jobs.isEmpty() ? Optimum.of(work, study.settings.deadlineSteps()) : Optimum.of(jobs);
        }

        Run backtest(String policy) {
            if (policy.equals(OPT)) {
                return Run.of(
                        jobs.isEmpty()
                                ? Backtest.optimal(study.settings, work)
                                : Backtest.optimal(study.settings, jobs));
            }
            Settings settings = study.settings(policy);
            return Run.of(
                    jobs.isEmpty()
                            ? Backtest.run(settings, key, work, predictions)
                            : Backtest.run(
                                    settings,
                                    key,
                                    jobs,
                                    predictions,
                                    study.forecast.jobs(key, settings.deadlineSteps())));
        }
    }
}
