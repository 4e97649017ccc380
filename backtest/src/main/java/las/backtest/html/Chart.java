package las.backtest.html;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.IntToDoubleFunction;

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
        this(axis, x.length, i -> x[i], unit);
    }

    Chart(Axis axis, int length, IntToDoubleFunction x, String unit) {
        this.length = length;
        bucket = (length + MAX_POINTS - 1) / MAX_POINTS;
        chart.put("axis", axis.name()).put("unit", unit);
        ArrayNode points = chart.putArray("x");
        for (int i = 0; i < length; i += bucket) {
            points.add(BigDecimal.valueOf(x.applyAsDouble(i)).stripTrailingZeros());
        }
    }

    /** How many values each point is the mean of. */
    int bucket() {
        return bucket;
    }

    /** Adds a line. NaN leaves a gap. A hidden line is drawn once the reader picks it in the legend. */
    public Chart line(String label, double[] values, boolean shown) {
        return line(label, i -> i < values.length ? values[i] : Double.NaN, shown);
    }

    Chart line(String label, IntToDoubleFunction values, boolean shown) {
        ArrayNode points = chart.withArray("lines")
                .addObject()
                .put("label", label)
                .put("shown", shown)
                .putArray("y");
        for (int i = 0; i < length; i += bucket) {
            double sum = 0;
            int count = 0;
            for (int j = i; j < Math.min(i + bucket, length); j++) {
                double value = values.applyAsDouble(j);
                if (Double.isFinite(value)) {
                    sum += value;
                    count++;
                }
            }
            double mean = sum / count;
            points.add(Double.isFinite(mean) ? BigDecimal.valueOf(mean).round(DIGITS) : null);
        }
        return this;
    }

    ObjectNode toJson() {
        return chart;
    }
}
