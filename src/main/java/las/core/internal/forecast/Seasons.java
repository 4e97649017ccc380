package las.core.internal.forecast;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import las.core.Settings;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The built-in forecaster: the usual work at this time of day, scaled by the usual work in this hour of the week.
 *
 * <p>A day has up to 144 <em>slots</em> of local time, each at least a step long, and up to 24 <em>hours</em>. So the
 * state has a fixed size whatever the step, and follows the zone's clock through daylight-saving changes. The weekly
 * scale counts as far as it has explained the daily forecast's errors, by least squares. A slot that has not been seen
 * has no forecast.
 */
final class Seasons {
    private static final long DAY_MILLIS = 86_400_000;
    private static final int MAX_SLOTS = 144;
    private static final int DAYS_PER_WEEK = 7;
    private static final int NONE = -1;

    // The weight of the latest day and of the latest week.
    private static final double DAILY_RATE = 0.5;
    private static final double WEEKLY_RATE = 0.7;

    /** Work up to this many times the day's mean is never a spike. */
    private static final double ORDINARY = 3;

    /** Slots that differ by this factor are not smoothed. */
    private static final double SHARP_EDGE = 4;

    // The weekly share before there is evidence, and how far back its fit looks.
    private static final double PRIOR_SHARE = 0.6;
    private static final double SHARE_DAYS = 14;

    private final long stepMillis;
    private final ZoneId zone;
    private final int slotsPerDay;
    private final int hoursPerDay;
    private final boolean interpolates;
    private final RobustMeans daily;
    private final RobustMeans weekly;

    // The work and the steps seen so far in the current slot and hour.
    private double slotWork;
    private int slotSteps;
    private double hourWork;
    private int hourSteps;

    /** What the daily table expected of the steps seen so far in the current hour. */
    private double hourExpected;

    /** The mean work per step over about the last day. */
    private double level;

    // The sums of the least-squares fit of the weekly share.
    private double agreement;
    private double variation;

    // The zone's offset is the same for all steps from offsetFrom up to offsetUntil. It is a cache, and is not saved.
    private long offsetMillis;
    private long offsetFrom;
    private long offsetUntil;

    // The forecast of one slot of the week is usual × scale + extra. The last two hold for the rest of its hour.
    // This too is a cache, which is emptied whenever a slot is learnt.
    private int knownSlot = NONE;
    private int knownSlotOfDay;
    private int knownHourEnd;
    private double usual;
    private double earlierUsual;
    private double laterUsual;
    private double scale;
    private double extra;

    Seasons(Settings settings) {
        stepMillis = settings.step().toMillis();
        zone = settings.zone();
        slotsPerDay = (int) Math.min(MAX_SLOTS, DAY_MILLIS / stepMillis);
        hoursPerDay = Math.min(24, slotsPerDay);
        interpolates = 2 * stepMillis * slotsPerDay <= DAY_MILLIS;
        daily = new RobustMeans(PageKind.DAILY, slotsPerDay, DAILY_RATE);
        weekly = new RobustMeans(PageKind.WEEKLY, DAYS_PER_WEEK * hoursPerDay, WEEKLY_RATE);
    }

    void observe(long step, double work) {
        int slot = slotOfWeek(step);
        int next = slotOfWeek(step + 1);
        double stepShare = (double) stepMillis / DAY_MILLIS;
        // A spike must not raise the level by which it is judged. The last term lets the level start from nothing.
        level += (Math.min(work, ORDINARY * ORDINARY * level + work * stepShare) - level) * stepShare;
        slotWork += work;
        slotSteps++;
        hourWork += work;
        hourSteps++;
        hourExpected += daily.mean(slot % slotsPerDay);
        if (next != slot) {
            daily.add(slot % slotsPerDay, slotWork / slotSteps, ORDINARY * level);
            knownSlot = NONE;
            slotWork = 0;
            slotSteps = 0;
        }
        if (hourOf(next) != hourOf(slot)) {
            fitWeeklyShare(hourWork / hourSteps, hourExpected / hourSteps, weekly.mean(hourOf(slot)));
            weekly.add(hourOf(slot), hourWork / hourSteps, ORDINARY * level);
            hourWork = 0;
            hourSteps = 0;
            hourExpected = 0;
        }
    }

    private void fitWeeklyShare(double real, double byDay, double byWeek) {
        // Dividing by the size of all three keeps one wild hour from deciding the fit.
        double size = real + byDay + byWeek + level;
        if (size > 0) {
            double keep = 1 - 1 / (SHARE_DAYS * hoursPerDay);
            agreement = keep * agreement + (real - byDay) / size * (byWeek - byDay) / size;
            variation = keep * variation + (byWeek - byDay) / size * (byWeek - byDay) / size;
        }
    }

    /** Writes the forecast for {@code step} and those after it; NaN where there is none. */
    void fill(long step, double[] into) {
        for (int i = 0; i < into.length; ) {
            long position = position(step + i);
            lookUp((int) (position / DAY_MILLIS));
            if (interpolates) {
                i = interpolate(step, into, i, position % DAY_MILLIS);
            } else {
                into[i++] = usual * scale + extra;
            }
        }
    }

    /** Makes {@code slot} the one that {@link #usual} and the fields beside it describe. */
    private void lookUp(int slot) {
        if (slot == knownSlot) {
            return;
        }
        knownSlotOfDay = knownSlot != NONE && slot == knownSlot + 1 ? after(knownSlotOfDay) : slot % slotsPerDay;
        boolean sameHour = knownSlot != NONE && slot > knownSlot && slot < knownHourEnd;
        knownSlot = slot;
        usual = smoothed(knownSlotOfDay);
        if (Double.isNaN(usual)) {
            // There is no forecast whatever the hour's scale, and on a key's first day that is so for most slots.
            knownHourEnd = 0;
            return;
        }
        if (!sameHour) {
            int hour = hourOf(slot);
            knownHourEnd = firstSlotOf(hour + 1);
            double share = Math.min(1, Math.max(0, (agreement + PRIOR_SHARE) / (variation + 1)));
            double byWeek = weekly.mean(hour);
            double byDay = Double.isNaN(byWeek) ? Double.NaN : dailyMeanOfHour(hour % hoursPerDay);
            byWeek = weekly.isConfirmed(hour) ? byWeek : Math.min(byWeek, ORDINARY * byDay);
            scale = byDay > 0 ? 1 - share + share * byWeek / byDay : 1;
            extra = byDay == 0 ? share * byWeek : 0;
        }
        if (interpolates) {
            earlierUsual = smoothed(before(knownSlotOfDay));
            laterUsual = smoothed(after(knownSlotOfDay));
        }
    }

    /**
     * For steps shorter than a slot: a line between the centres of neighbouring slots. It fills {@code into} from index
     * {@code from}, which lies {@code inSlot} into the known slot, and returns the index at which that slot ends.
     */
    private int interpolate(long step, double[] into, int from, long inSlot) {
        long stride = stepMillis * slotsPerDay;
        boolean flat = Double.isNaN(usual) || (usual == earlierUsual && usual == laterUsual);
        int i = from;
        for (long at = inSlot;
                at < DAY_MILLIS && i < into.length && (step + i) * stepMillis < offsetUntil;
                at += stride) {
            double value = usual;
            if (!flat) {
                double offCentre = (at + stride / 2.0) / DAY_MILLIS - 0.5;
                double neighbour = offCentre < 0 ? earlierUsual : laterUsual;
                value = Double.isNaN(neighbour) ? usual : usual + (neighbour - usual) * Math.abs(offCentre);
            }
            into[i++] = value * scale + extra;
        }
        return i;
    }

    /** Evens out the noise between neighbouring slots, but not across a sharp edge such as a nightly batch. */
    private double smoothed(int slotOfDay) {
        double own = daily.mean(slotOfDay);
        if (Double.isNaN(own)) {
            return own;
        }
        double earlier = daily.mean(before(slotOfDay));
        double later = daily.mean(after(slotOfDay));
        return isGentle(earlier, own) && isGentle(own, later) && isGentle(earlier, later)
                ? (earlier + 2 * own + later) / 4
                : own;
    }

    private static boolean isGentle(double one, double other) {
        return one < SHARP_EDGE * other && other < SHARP_EDGE * one;
    }

    private int before(int slotOfDay) {
        return (slotOfDay == 0 ? slotsPerDay : slotOfDay) - 1;
    }

    private int after(int slotOfDay) {
        return slotOfDay + 1 == slotsPerDay ? 0 : slotOfDay + 1;
    }

    private double dailyMeanOfHour(int hourOfDay) {
        int first = firstSlotOf(hourOfDay);
        int end = firstSlotOf(hourOfDay + 1);
        double sum = 0;
        for (int slot = first; slot < end; slot++) {
            sum += daily.mean(slot);
        }
        return sum / (end - first);
    }

    private int firstSlotOf(int hour) {
        return (hour * slotsPerDay + hoursPerDay - 1) / hoursPerDay;
    }

    private int hourOf(int slotOfWeek) {
        return slotOfWeek * hoursPerDay / slotsPerDay;
    }

    private int slotOfWeek(long step) {
        return (int) (position(step) / DAY_MILLIS);
    }

    /** Where in the local week {@code step} starts, in slots times the milliseconds of a day. */
    private long position(long step) {
        long millis = step * stepMillis;
        if (millis < offsetFrom || millis >= offsetUntil) {
            Instant time = Instant.ofEpochMilli(millis);
            ZoneOffsetTransition next = zone.getRules().nextTransition(time);
            ZoneOffsetTransition previous = zone.getRules().previousTransition(time.plusMillis(1));
            offsetMillis = zone.getRules().getOffset(time).getTotalSeconds() * 1000L;
            offsetFrom =
                    previous == null ? Long.MIN_VALUE : previous.getInstant().toEpochMilli();
            offsetUntil = next == null ? Long.MAX_VALUE : next.getInstant().toEpochMilli();
        }
        return Math.floorMod(millis + offsetMillis, DAYS_PER_WEEK * DAY_MILLIS) * slotsPerDay;
    }

    /**
     * Takes the slots that {@code other} has seen, unless it learnt them in another zone.
     *
     * @param seamless whether its last step is the one before our next, so that its unfinished slot and hour are ours
     */
    void adopt(Seasons other, boolean seamless) {
        if (!zone.normalized().equals(other.zone.normalized())) {
            return;
        }
        if (other.weekly.slotsSeen() >= weekly.slotsSeen()) {
            level = other.level;
            agreement = other.agreement;
            variation = other.variation;
        }
        if (seamless) {
            slotWork = other.slotWork;
            slotSteps = other.slotSteps;
            hourWork = other.hourWork;
            hourSteps = other.hourSteps;
            hourExpected = other.hourExpected;
        }
        daily.adopt(other.daily);
        weekly.adopt(other.weekly);
        knownSlot = NONE;
    }

    void save(StateWriter out) {
        out.putInt(zone.normalized().getId().hashCode()).putInt(slotSteps).putInt(hourSteps);
        out.putDoubles(new double[] {slotWork, hourWork, hourExpected, level, agreement, variation});
        daily.save(out);
        weekly.save(out);
    }

    /** Returns false, and stays empty, when the state was learnt in another zone. */
    boolean restore(StateReader in) {
        boolean sameZone = in.getInt() == zone.normalized().getId().hashCode();
        int savedSlotSteps = in.getInt();
        int savedHourSteps = in.getInt();
        double[] sums = in.getDoubles();
        if (sameZone) {
            slotSteps = savedSlotSteps;
            hourSteps = savedHourSteps;
            slotWork = sums[0];
            hourWork = sums[1];
            hourExpected = sums[2];
            level = sums[3];
            agreement = sums[4];
            variation = sums[5];
            knownSlot = NONE;
            daily.restore(in);
            weekly.restore(in);
        }
        return sameZone;
    }
}
