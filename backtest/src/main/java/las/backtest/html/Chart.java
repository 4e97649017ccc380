package las.backtest.html;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** The data of one line chart, for the page's script. Long series are averaged down, so the page stays quick. */
public final class Chart {
    static final int MAX_POINTS = 20_000;
    private static final MathContext DIGITS = new MathContext(5);

    /** What the horizontal axis holds. Charts by step zoom together, and so do charts by day. */
    public enum Axis {
        STEPS,
        DAYS,
        DEADLINE
    }

    private final ObjectNode chart = JsonNodeFactory.instance.objectNode();
    private final int length;
    private final int bucket;

    /** {@code x} is in seconds since the epoch, or in minutes for a deadline. */
    public Chart(Axis axis, double[] x, String unit) {
        length = x.length;
        bucket = (length + MAX_POINTS - 1) / MAX_POINTS;
        chart.put("axis", axis.name()).put("unit", unit);
        ArrayNode points = chart.putArray("x");
        for (int i = 0; i < length; i += bucket) {
            points.add(BigDecimal.valueOf(x[i]).stripTrailingZeros());
        }
    }

    /** How many values each point is the mean of. */
    int bucket() {
        return bucket;
    }

    /** Adds a line. NaN leaves a gap. A hidden line is drawn once the reader picks it in the legend. */
    public Chart line(String label, double[] values, boolean shown) {
        ArrayNode points = chart.withArray("lines")
                .addObject()
                .put("label", label)
                .put("shown", shown)
                .putArray("y");
        for (int i = 0; i < length; i += bucket) {
            double mean = Arrays.stream(values, Math.min(i, values.length), Math.min(i + bucket, values.length))
                    .filter(Double::isFinite)
                    .average()
                    .orElse(Double.NaN);
            points.add(Double.isFinite(mean) ? BigDecimal.valueOf(mean).round(DIGITS) : null);
        }
        return this;
    }

    ObjectNode toJson() {
        return chart;
    }
}
