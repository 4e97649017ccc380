package las.traces;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import las.traces.StepTotals.Block;

/**
 * Finds the few rows whose times lie far outside the rest, such as one stamped 1970 or 2099.
 *
 * <p>Rows form <em>clusters</em> wherever no gap exceeds 30 days. The <em>body</em> spans the largest cluster and all
 * that are not tiny. A cluster is stray when it lies farther from the body than the body is long. Nothing is stray if
 * that would take more than a tenth of the rows, since the file is then merely sparse.
 */
final class OutlierTimes {
    private static final Duration GAP = Duration.ofDays(30);
    private static final int TINY_ROWS = 3;
    private static final double TINY_SHARE = 0.001;

    private static final class Cluster {
        final List<Block> blocks = new ArrayList<>();
        long first;
        long last = Long.MIN_VALUE;
        long rows;
    }

    private OutlierTimes() {}

    static List<Block> among(List<Block> blocks, Duration step) {
        List<Cluster> clusters = clusters(blocks, GAP.dividedBy(step));
        long rows = clusters.stream().mapToLong(cluster -> cluster.rows).sum();
        long largest =
                clusters.stream().mapToLong(cluster -> cluster.rows).max().orElse(0);
        List<Cluster> body = clusters.stream()
                .filter(cluster -> cluster.rows == largest || cluster.rows > Math.max(TINY_ROWS, TINY_SHARE * rows))
                .toList();
        long first = body.get(0).first;
        long last = body.get(body.size() - 1).last;
        List<Block> strays = clusters.stream()
                .filter(cluster -> Math.max(first - cluster.last, cluster.first - last) > last - first)
                .flatMap(cluster -> cluster.blocks.stream())
                .toList();
        return strays.stream().mapToLong(block -> block.rows).sum() <= Math.max(2, rows / 10) ? strays : List.of();
    }

    private static List<Cluster> clusters(List<Block> blocks, long gapSteps) {
        List<Cluster> clusters = new ArrayList<>();
        Cluster current = new Cluster();
        for (Block block : blocks.stream()
                .sorted(Comparator.comparingLong(each -> each.firstStep))
                .toList()) {
            if (clusters.isEmpty() || block.firstStep - current.last > gapSteps) {
                current = new Cluster();
                current.first = block.firstStep;
                clusters.add(current);
            }
            current.blocks.add(block);
            current.last = Math.max(current.last, block.lastStep);
            current.rows += block.rows;
        }
        return clusters;
    }
}
