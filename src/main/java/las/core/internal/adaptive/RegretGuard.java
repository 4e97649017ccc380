package las.core.internal.adaptive;

import las.core.Job;
import las.core.Settings;
import las.core.internal.policy.Backlog;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Step;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Holds a policy to (1 + γ) times the energy of plain OA, which it runs beside it.
 *
 * <p>The <em>regret</em> is the policy's energy so far less OA's. L is OA's energy so far plus that of its plan, so it
 * never falls and never exceeds OA's final energy. A speed above the <em>floor</em>, which is OA's speed on the policy's
 * own backlog, is allowed only as far as the regret stays within γ·L. The floor is never above plain OA's speed, so it
 * adds no regret. docs/policies.md has the proof.
 *
 * <p>A new account starts OA from the backlog that the policy has then. Energy is counted in units of one step at OA's
 * highest speed so far, since speed^α itself can be too large or too small for a double.
 */
final class RegretGuard {
    private final double alpha;
    private final double gammaAlone;
    private final double gammaWithForecast;
    private final OaPlan oa = new OaPlan();
    private boolean hadUpdate;

    /** OA's highest speed so far, or 0 while the account is blank. */
    private double peak;

    private double oaEnergy;
    private double regret;

    /** The floor of the latest step. Only {@link #rebook} needs it, so it is not saved. */
    private double latestFloor;

    RegretGuard(Settings settings) {
        alpha = settings.alpha();
        gammaAlone = Parameters.gamma(settings, false);
        gammaWithForecast = Parameters.gamma(settings, true);
    }

    /** Returns the speed nearest to {@code wanted} that is allowed, never below {@code floor}, and books it as run. */
    double allow(Step step, double floor, double wanted) {
        hadUpdate |= step.forecast().hasUpdate();
        latestFloor = floor;
        double oaSpeed = runOa(step);
        if (oaSpeed > peak) {
            double shrink = raise(peak / oaSpeed);
            oaEnergy *= shrink;
            regret *= shrink;
            peak = oaSpeed;
        }
        if (peak == 0) {
            return floor;
        }
        double oaPower = power(oaSpeed);
        oaEnergy += oaPower;
        regret -= oaPower;

        double gamma = hadUpdate ? gammaWithForecast : gammaAlone;
        double speed = wanted;
        double cost = power(wanted);
        // What OA has spent is nearly always enough, and then its plan need not be priced.
        if (wanted > floor && regret + cost > gamma * oaEnergy) {
            double room = gamma * (oaEnergy + oa.energy(this::power)) - regret;
            if (cost > room) {
                double affordable = room > 0 ? peak * StrictMath.pow(room, 1 / alpha) : 0;
                speed = Math.max(floor, Math.min(wanted, affordable));
                cost = power(speed);
            }
        }
        regret += cost;
        return speed;
    }

    /** Books the latest step at {@code speed} in place of {@code booked}. Below the floor the proof ends, and so does the account. */
    void rebook(double booked, double speed) {
        if (speed * (1 + Backlog.ROUNDING) < latestFloor) {
            closeAccount();
        } else if (peak > 0) {
            regret += power(speed) - power(booked);
        }
    }

    /** A lesson counts as a published forecast: it too calls for a lead before OA has spent anything. */
    void forecastGiven() {
        hadUpdate = true;
    }

    /** Passes over a step that is not guarded. The next one that is guarded starts a new account. */
    void skip(Step step) {
        hadUpdate |= step.forecast().hasUpdate();
        closeAccount();
    }

    private void closeAccount() {
        oa.clear();
        peak = 0;
        oaEnergy = 0;
        regret = 0;
    }

    private double runOa(Step step) {
        if (oa.isEmpty()) {
            // The backlog is this step's arrivals and, on a new account, whatever was left from before it.
            Backlog backlog = step.backlog();
            oa.add(backlog.overdue(), 1);
            for (int entry = 0; entry < backlog.size(); entry++) {
                oa.add(backlog.work(entry), (int) (backlog.dueStep(entry) - step.index() + 1));
            }
        } else {
            for (Job job : step.arrivals()) {
                oa.add(job.work(), job.deadlineSteps());
            }
        }
        return oa.take();
    }

    private double power(double speed) {
        return raise(speed / peak);
    }

    /** StrictMath gives the same bits on every machine, but is slow, so the default α goes without it. */
    private double raise(double share) {
        return alpha == 3 || share == 0 ? share * share * share : StrictMath.pow(share, alpha);
    }

    void save(StateWriter out) {
        out.putBoolean(hadUpdate).putBoolean(peak > 0);
        if (peak > 0) {
            oa.save(out.putDouble(alpha).putDouble(peak).putDouble(oaEnergy).putDouble(regret));
        }
    }

    /** Energy that was counted with another α cannot be converted, so a change of α starts a new account. */
    void restore(StateReader in) {
        hadUpdate = in.getBoolean();
        if (in.getBoolean()) {
            double savedAlpha = in.getDouble();
            peak = in.getDouble();
            oaEnergy = in.getDouble();
            regret = in.getDouble();
            oa.restore(in);
            if (savedAlpha != alpha) {
                closeAccount();
            }
        }
    }
}
