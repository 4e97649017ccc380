package las.backtest.study;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.ForecastErrors;
import las.core.PolicyKind;
import las.core.Series;

/** The figures of a {@link Study}, for each key and in total. Keys are run one at a time, so memory does not grow with them. */
public final class Results {
    /** {@code schedules} is empty unless they were asked for. */
    public record Summary(
            long firstStep, int steps, double work, Map<String, Score> scores, Map<String, Series> schedules) {
        public Score score(String policy) {
            return Objects.requireNonNull(scores.get(policy));
        }
    }

    public final Study study;
    public final List<String> policies;
    public final Map<String, Summary> keys = new LinkedHashMap<>();
    public final Summary total;
    public final ErrorTotals errors;

    /**
     * @param policies the policies to run: the chosen ones, and any baselines
     * @param recorded the run of a policy and a key that took place elsewhere; the others are backtested
     */
    public Results(
            Study study,
            List<String> policies,
            BiFunction<String, String, Optional<Run>> recorded,
            boolean keepSchedules,
            boolean measureForecast,
            Consumer<KeyResult> eachKey) {
        this.study = study;
        this.policies = policies;
        long firstStep = study.trace().firstStep();
        Map<String, double[]> sums = new LinkedHashMap<>();
        Map<String, Score> scores = new LinkedHashMap<>();
        ErrorTotals errorSum = ErrorTotals.NONE;
        for (String key : study.trace().keys()) {
            KeyResult result = run(study.of(key), recorded, measureForecast);
            eachKey.accept(result);
            errorSum = result.forecast().map(errorSum::plus).orElse(errorSum);
            Summary summary = summarise(result, keepSchedules);
            keys.put(key, summary);
            result.runs().forEach((policy, run) -> {
                sums.put(policy, add(sums.getOrDefault(policy, new double[0]), run.schedule(), firstStep));
                scores.put(policy, scores.getOrDefault(policy, Score.NOTHING).plus(summary.score(policy), 0));
            });
        }
        Map<String, Series> schedules = new LinkedHashMap<>();
        for (String policy : policies) {
            Series schedule = Series.of(firstStep, Objects.requireNonNull(sums.remove(policy)));
            schedules.put(policy, schedule);
            scores.computeIfPresent(policy, (unused, score) -> checked(score.plus(Score.NOTHING, schedule.peak())));
        }
        double work = keys.values().stream().mapToDouble(Summary::work).sum();
        total = new Summary(firstStep, (int) (study.trace().endStep() - firstStep), work, scores, schedules);
        errors = errorSum;
    }

    /** The paper's ηD for err_η: the user's tolerance, or else one step. */
    public int errorShift() {
        return Math.max(1, study.settings().shiftSteps());
    }

    /** The first chosen policy that is not the optimum, if there is one. */
    public String subject() {
        return study.policies().stream()
                .filter(policy -> !policy.equals(Study.OPT))
                .findFirst()
                .orElse(Study.OPT);
    }

    private KeyResult run(
            Study.KeyStudy key, BiFunction<String, String, Optional<Run>> recorded, boolean measureForecast) {
        Series optimum = key.optimum();
        Map<String, Run> runs = new LinkedHashMap<>();
        for (String policy : policies) {
            runs.put(
                    policy,
                    recorded.apply(policy, key.key())
                            .map(run -> cut(run, optimum))
                            .orElseGet(() -> key.backtest(policy)));
        }
        boolean forecastUsed = study.policies().stream()
                .anyMatch(policy ->
                        !policy.equals(Study.OPT) && PolicyKind.fromId(policy).usesForecast());
        Optional<ForecastErrors> forecast = measureForecast && forecastUsed
                ? Optional.of(new ForecastErrors(
                        study.settings(), key.work(), key.predictions(), errorShift(), study.lambda()))
                : Optional.empty();
        return new KeyResult(key.key(), key.work(), optimum, runs, forecast);
    }

    /** A replay of jobs runs on to the usual deadline, past the last of their own. */
    private static Run cut(Run run, Series like) {
        Series schedule =
                Series.of(like.firstStep(), Arrays.copyOf(run.schedule().toArray(), like.length()));
        return new Run(
                schedule,
                run.missedWork(),
                run.unfinishedWork() + (run.schedule().total() - schedule.total()));
    }

    private Summary summarise(KeyResult result, boolean keepSchedules) {
        double alpha = study.settings().alpha();
        double optimal = result.optimum().energy(alpha);
        if (optimal < Double.MIN_NORMAL && result.work().peak() > 0) {
            throw outOfRange();
        }
        Map<String, Score> scores = new LinkedHashMap<>();
        Map<String, Series> schedules = new LinkedHashMap<>();
        result.runs().forEach((policy, run) -> {
            Series schedule = run.schedule();
            scores.put(
                    policy,
                    new Score(
                            schedule.energy(alpha), optimal, schedule.peak(), run.missedWork(), run.unfinishedWork()));
            if (keepSchedules) {
                schedules.put(policy, schedule);
            }
        });
        return new Summary(
                result.work().firstStep(), result.work().length(), result.work().total(), scores, schedules);
    }

    private Score checked(Score score) {
        if (!Double.isFinite(score.energy() + score.optimalEnergy())) {
            throw outOfRange();
        }
        return score;
    }

    private BadInputException outOfRange() {
        return new BadInputException("the energy at --alpha " + study.settings().alpha()
                + " is too large or too small to compute. Use a smaller --alpha, or another unit of work.");
    }

    /** Adds {@code series} to {@code sum}, whose first value belongs to {@code firstStep}, lengthening it as needed. */
    public static double[] add(double[] sum, Series series, long firstStep) {
        int end = (int) (series.endStep() - firstStep);
        double[] longer = end > sum.length ? Arrays.copyOf(sum, end) : sum;
        for (long step = series.firstStep(); step < series.endStep(); step++) {
            longer[(int) (step - firstStep)] += series.at(step);
        }
        return longer;
    }
}
