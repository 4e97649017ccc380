package las.traces;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;

/** Generates check-ins in BrightKite's format: grouped by user, newest first. They are not real data. */
public final class CheckIns {
    private static final Instant START = Instant.parse("2008-04-07T00:00:00Z");
    private static final int DAY_SECONDS = 86_400;
    private static final int MEAN_ROWS_PER_USER = 90;
    private static final double WEEKEND = 0.75;

    private final SplittableRandom random;

    /** How busy each day is, at most 1. */
    private final double[] levels;

    private CheckIns(int days, long seed) {
        random = new SplittableRandom(seed);
        levels = new double[days];
        Arrays.setAll(levels, day -> (day % 7 < 5 ? 1 : WEEKEND) * random.nextDouble(0.8, 1));
    }

    /** Writes {@code rows} rows over {@code days} days. The same seed gives the same rows. */
    public static void write(Writer out, long rows, int days, long seed) throws IOException {
        CheckIns checkIns = new CheckIns(days, seed);
        long left = rows;
        for (int user = 0; left > 0; user++) {
            int count = (int) Math.min(left, 1 + checkIns.random.nextInt(2 * MEAN_ROWS_PER_USER));
            checkIns.writeUser(out, user, count);
            left -= count;
        }
    }

    private void writeUser(Writer out, int user, int count) throws IOException {
        long[] seconds = new long[count];
        Arrays.setAll(seconds, unused -> drawSecond());
        Arrays.sort(seconds);
        String place = "\t" + random.nextInt(25_000_000, 50_000_000) / 1e6 + "\t"
                + random.nextInt(-125_000_000, -70_000_000) / 1e6 + "\t";
        for (int i = count - 1; i >= 0; i--) {
            out.write(user + "\t" + START.plusSeconds(seconds[i]) + place + hex() + hex() + "\n");
        }
    }

    /** A quiet night and a busy evening, with a smaller peak at lunch. */
    private long drawSecond() {
        while (true) {
            int day = random.nextInt(levels.length);
            int second = random.nextInt(DAY_SECONDS);
            double angle = 2 * Math.PI * second / DAY_SECONDS;
            double shape = 0.5 - 0.33 * StrictMath.cos(angle - 1.4) + 0.14 * StrictMath.cos(2 * angle + 0.9);
            if (random.nextDouble() < shape * levels[day]) {
                return (long) day * DAY_SECONDS + second;
            }
        }
    }

    private String hex() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }
}
