package las.backtest.paper;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import las.core.Optimum;
import las.core.PolicyKind;
import las.core.Series;

/** The paper's Table 1: bounded random walks, each with an accurate, a random and a misleading prediction. */
final class RandomWalks {
    private static final List<String> PREDICTORS = List.of("accurate", "random", "misleading");
    private static final int RUNS = 20;
    private static final int STEPS = 200;
    private static final int LOWEST = 20;
    private static final int HIGHEST = 80;
    private static final int STRIDE = 5;
    private static final double ALPHA = 3;

    /** With the figures that the paper prints. */
    private static final List<PaperPolicy> ROWS = List.of(
            PaperPolicy.of(PolicyKind.AVR, 1.268, 1.268, 1.383),
            PaperPolicy.of(PolicyKind.BKP, 7.880, 7.880, 10.380),
            PaperPolicy.of(PolicyKind.OA, 1.199, 1.199, 1.361),
            PaperPolicy.las(0.8, 1.026, 1.203, 1.750),
            PaperPolicy.las(0.6, 1.022, 1.207, 1.758),
            PaperPolicy.las(0.4, 1.018, 1.213, 1.767),
            PaperPolicy.las(0.2, 1.013, 1.224, 1.769),
            PaperPolicy.las(0.01, 1.008, 1.239, 1.766),
            PaperPolicy.of(PolicyKind.QOA),
            PaperPolicy.of(PolicyKind.ADAPTIVE),
            PaperPolicy.adaptive(0.25));

    private record Walk(Series work, List<Series> predictions) {}

    private final List<Walk> walks = new ArrayList<>();
    private final String origin;

    private RandomWalks(String origin) {
        this.origin = origin;
    }

    static RandomWalks ofThePaper() {
        RandomWalks paper = new RandomWalks("the paper's 20 random walks");
        try (InputStream runs = RandomWalks.class.getResourceAsStream("table1-runs.json")) {
            for (JsonNode run : new ObjectMapper().readTree(runs)) {
                paper.walks.add(new Walk(
                        series(run.path("work")),
                        PREDICTORS.stream().map(name -> series(run.path(name))).toList()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return paper;
    }

    static RandomWalks drawn(long seed) {
        RandomWalks drawn = new RandomWalks("20 new random walks, generated with seed " + seed);
        SplittableRandom random = new SplittableRandom(seed);
        for (int run = 0; run < RUNS; run++) {
            double[] work = new double[STEPS];
            Arrays.setAll(
                    work,
                    i -> i == 0
                            ? random.nextInt(LOWEST, HIGHEST + 1)
                            : Math.min(HIGHEST, Math.max(LOWEST, work[i - 1] + random.nextInt(-STRIDE, STRIDE + 1))));
            drawn.walks.add(new Walk(
                    Series.of(0, work),
                    List.of(
                            Series.of(
                                    0,
                                    Arrays.stream(work)
                                            .map(value -> value + random.nextInt(-STRIDE, STRIDE + 1))
                                            .toArray()),
                            Series.of(
                                    0,
                                    Arrays.stream(work)
                                            .map(value -> random.nextInt(LOWEST, HIGHEST + 1))
                                            .toArray()),
                            Series.of(
                                    0,
                                    Arrays.stream(work)
                                            .map(value -> HIGHEST - value + LOWEST)
                                            .toArray()))));
        }
        return drawn;
    }

    private static Series series(JsonNode values) {
        return Series.of(0, values.valueStream().mapToDouble(JsonNode::asDouble).toArray());
    }

    PaperTable compare() {
        PaperTable table = new PaperTable(
                "Table 1, on " + origin,
                "Energy of the continuous schedule over the optimum's, with D = 20 and alpha = 3: the mean for the accurate"
                        + " and the random predictor, and the worst for the misleading one."
                        + PaperPolicy.ADAPTIVE_ROWS,
                PREDICTORS);
        for (PaperPolicy policy : ROWS) {
            List<DoubleSummaryStatistics> ratios = IntStream.range(0, PREDICTORS.size())
                    .mapToObj(predictor -> walks.stream()
                            .mapToDouble(walk -> policy.energy(
                                            walk.work(), walk.predictions().get(predictor), ALPHA)
                                    / Optimum.of(walk.work(), PaperPolicy.DEADLINE)
                                            .energy(ALPHA))
                            .summaryStatistics())
                    .toList();
            table.add(
                    policy,
                    ratios.get(0).getAverage(),
                    ratios.get(1).getAverage(),
                    ratios.get(2).getMax());
        }
        return table;
    }
}
