package las.backtest.study;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import las.backtest.fleet.FullSchedule;
import las.backtest.pool.PoolRun;
import las.backtest.queue.Waits;
import las.core.BadInputException;
import las.core.ForecastErrors;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.policy.Parameters;

/** The figures of a {@link Study}, for each key and in total. Keys are run one at a time, so memory does not grow with them. */
public final class Results {
    /** The runs that took place elsewhere, such as through Kafka. All others are backtested. */
    public interface Recorded {
        Recorded NONE = (policy, key) -> Optional.empty();

        Optional<Run> run(String policy, String key);
    }

    /** What is worked out only when a report needs it. */
    public enum Extra {
        KEY_SCHEDULES,
        FORECAST_ERRORS
    }

    private static final int LONG_KEY_STEPS = 100_000;

    private final Study study;
    private final Settings settings;
    private final List<String> policies;
    private final Set<Extra> extras;
    private final Map<String, Summary> keys = new LinkedHashMap<>();
    private final Set<String> lackingPredictedJobs = new LinkedHashSet<>();
    private final Totals totals;
    private final Series arrived;
    private final Summary total;
    private ErrorTotals errors = ErrorTotals.NONE;
    private boolean missesAreInevitable;
    private int replicasNeeded;
    private boolean boundsRegret = true;
    private boolean anyPublished;

    /** Runs {@code policies}: the chosen ones, and any baselines. */
    public Results(
            Study study, List<String> policies, Recorded recorded, Set<Extra> extras, Consumer<KeyResult> eachKey) {
        this.study = study;
        this.policies = policies;
        this.extras = extras;
        settings = study.settings();
        totals = new Totals(study.trace().firstStep());
        for (String name : study.trace().keys()) {
            KeyStudy key = KeyStudy.of(study, name);
            KeyResult result = run(key, recorded);
            eachKey.accept(result);
            Summary summary = summarise(key, result);
            keys.put(name, summary);
            boundsRegret &= key.boundsRegret();
            anyPublished |= !key.predictions().isEmpty();
            totals.add(result, summary);
        }
        arrived = totals.arrived();
        total = totals.summary(
                arrived, keys.values().stream().mapToDouble(Summary::work).sum());
        if (!total.scores().values().stream().allMatch(sum -> Double.isFinite(sum.energy() + sum.optimalEnergy()))) {
            throw outOfRange();
        }
    }

    public Study study() {
        return study;
    }

    /** The policies that were run. */
    public List<String> policies() {
        return policies;
    }

    public Map<String, Summary> keys() {
        return Collections.unmodifiableMap(keys);
    }

    public Summary total() {
        return total;
    }

    /** The work of all keys in each step. */
    public Series arrived() {
        return arrived;
    }

    public ErrorTotals errors() {
        return errors;
    }

    /** The paper's ηD for err_η: the user's tolerance, or else one step. */
    public int errorShift() {
        return Math.max(1, settings.shiftSteps());
    }

    /** Whether the speed limit is too low for any schedule, even one that runs flat out. */
    public boolean missesAreInevitable() {
        return missesAreInevitable;
    }

    /** Where a pool's {@link #missesAreInevitable}, the maximum below which they stay so. */
    public int replicasNeeded() {
        return replicasNeeded;
    }

    /**
     * The share by which {@code adaptive} is proved to exceed the energy of {@code oa} at most, on any key. Empty if it was
     * not chosen, or the proof does not cover this study.
     */
    public OptionalDouble maxRegret() {
        return boundsRegret && study.policies().contains(PolicyKind.ADAPTIVE.id())
                ? OptionalDouble.of(Parameters.gamma(settings, anyPublished))
                : OptionalDouble.empty();
    }

    /** The chosen policies that ran with no forecast because it did not have the form of jobs. */
    public Set<String> lackingPredictedJobs() {
        return Collections.unmodifiableSet(lackingPredictedJobs);
    }

    private KeyResult run(KeyStudy key, Recorded recorded) {
        Optional<CompletableFuture<ForecastErrors>> measuring = measureForecast(key);
        Run optimum = key.backtest(PolicyNames.OPT);
        Map<String, Run> runs = new LinkedHashMap<>();
        for (String policy : policies) {
            runs.put(
                    policy,
                    recorded.run(policy, key.key())
                            .map(run -> run.cutAt(optimum.schedule().endStep()))
                            .orElseGet(() -> backtest(key, policy, optimum)));
        }
        checkLimit(key, optimum, runs.values());
        study.policies().stream().filter(key::lacksPredictedJobs).forEach(lackingPredictedJobs::add);
        Optional<ForecastErrors> forecast = measuring.map(CompletableFuture::join);
        forecast.ifPresent(ofKey -> errors = errors.plus(ofKey, key.work()));
        return new KeyResult(key.key(), key.work(), optimum, runs, forecast);
    }

    /** Finds out whether the limit is too low for this key. */
    private void checkLimit(KeyStudy key, Run optimum, Collection<Run> runs) {
        if (!(study.hardware().orElse(null) instanceof Pool pool)) {
            missesAreInevitable |= optimum.missedWork() > 0;
        } else if (runs.stream().allMatch(run -> run.missedWork() > 0)) {
            int needed = key.replicasNeeded(pool, optimum.schedule().length()).orElse(Hardware.MAX_COUNT + 1);
            replicasNeeded = Math.max(replicasNeeded, needed);
            missesAreInevitable |= needed > pool.max();
        }
    }

    /** For a long key this takes as long as a policy, so it runs beside them. */
    private Optional<CompletableFuture<ForecastErrors>> measureForecast(KeyStudy key) {
        if (!extras.contains(Extra.FORECAST_ERRORS) || study.policies().stream().noneMatch(key::usesForecast)) {
            return Optional.empty();
        }
        Supplier<ForecastErrors> measure =
                () -> new ForecastErrors(settings, key.work(), key.predictions(), errorShift(), study.lambda());
        return Optional.of(
                key.work().length() > LONG_KEY_STEPS
                        ? CompletableFuture.supplyAsync(measure)
                        : CompletableFuture.completedFuture(measure.get()));
    }

    private Run backtest(KeyStudy key, String policy, Run optimum) {
        if (study.hardware().orElse(null) instanceof Pool pool) {
            return key.backtest(policy, pool, optimum.schedule().length());
        }
        return policy.equals(PolicyNames.OPT) ? optimum : key.backtest(policy);
    }

    private Summary summarise(KeyStudy key, KeyResult result) {
        Series work = result.work();
        double optimal = result.optimum().toTheEnd(settings).energy(settings.alpha());
        if (optimal < Double.MIN_NORMAL && work.peak() > 0) {
            throw outOfRange();
        }
        double leastPeak = (result.optimum().missedWork() > 0
                        ? key.optimum()
                        : result.optimum().schedule())
                .peak();
        Map<String, Score> scores = new LinkedHashMap<>();
        Map<String, HardwareScore> onHardware = new LinkedHashMap<>();
        Map<String, Series> schedules = new LinkedHashMap<>();
        Map<String, Series> replicas = new LinkedHashMap<>();
        result.runs().forEach((policy, run) -> {
            double energy = run.toTheEnd(settings).energy(settings.alpha());
            scores.put(
                    policy, new Score(energy, optimal, run.schedule().peak(), run.missedWork(), run.unfinishedWork()));
            if (study.hardware().orElse(null) instanceof Fleet fleet) {
                onHardware.put(policy, onFleet(fleet, key, policy, run, leastPeak));
            } else if (study.hardware().orElse(null) instanceof Pool pool) {
                onHardware.put(policy, onPool(pool, key, policy, run.onPool().orElseThrow(), leastPeak));
            }
            if (extras.contains(Extra.KEY_SCHEDULES)) {
                schedules.put(policy, run.schedule());
                run.onPool().ifPresent(pool -> replicas.put(policy, pool.replicas()));
            }
        });
        return new Summary(
                work.firstStep(),
                work.length(),
                work.total(),
                work.peak(),
                leastPeak,
                scores,
                onHardware,
                schedules,
                replicas);
    }

    private HardwareScore onFleet(Fleet fleet, KeyStudy key, String policy, Run run, double leastPeak) {
        double stepSeconds = (double) settings.step().toSeconds();
        FullSchedule schedule = run.toTheEnd(settings);
        Waits waits = schedule.waits(key.arrivals(), stepSeconds);
        totals.add(policy, waits);
        OptionalDouble kwh = fleet.curve().isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(
                        schedule.kwh(policy.equals(PolicyNames.RACE) ? fleet::racingWatts : fleet::watts, stepSeconds));
        return new HardwareScore(kwh, key.machinesNeeded(policy, fleet, leastPeak), waits.summary(), Optional.empty());
    }

    private HardwareScore onPool(Pool pool, KeyStudy key, String policy, PoolRun run, double leastPeak) {
        totals.add(policy, run.waits());
        // A pool's power is linear in its replicas and its speed, so their sums over time give its energy.
        double replicaSeconds = run.use().replicaHours() * Duration.ofHours(1).toSeconds();
        OptionalDouble kwh = pool.curve().isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(pool.watts(replicaSeconds, key.work().total()) / PowerCurve.JOULES_PER_KWH);
        OptionalInt machines = key.machinesNeeded(policy, new Fleet(pool.capacity(), pool.curve(), 1), leastPeak);
        return new HardwareScore(kwh, machines, run.waits().summary(), Optional.of(run.use()));
    }

    private BadInputException outOfRange() {
        return new BadInputException("the energy at --alpha " + settings.alpha()
                + " is too large or too small to compute. Use a smaller --alpha, or another unit of work.");
    }
}
