package las.backtest.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import las.backtest.pool.PoolUse;
import las.backtest.study.HardwareScore;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Summary;
import las.backtest.text.Remark;
import las.core.Series;
import org.jspecify.annotations.Nullable;

/** The {@code --json} form of a report. Its fields are a public contract. */
public final class JsonReport {
    private final JsonGenerator json;
    private final Results results;
    private final boolean withSchedules;

    private JsonReport(JsonGenerator json, Results results, boolean withSchedules) {
        this.json = json;
        this.results = results;
        this.withSchedules = withSchedules;
    }

    public static void write(Writer out, Results results, boolean withSchedules) throws IOException {
        try (JsonGenerator json =
                new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            new JsonReport(json, results, withSchedules).write();
        }
        out.write('\n');
    }

    private void write() throws IOException {
        json.writeStartObject();
        extent(results.total());
        json.writeNumberField("skipped", results.study().trace().skipped());
        policies(results.total());
        if (results.maxRegret().isPresent()) {
            number("maxRegret", results.maxRegret().getAsDouble());
        }
        if (results.errors().steps() > 0) {
            json.writeObjectFieldStart("forecastError");
            json.writeNumberField("steps", results.errors().steps());
            number("err", results.errors().err());
            number("errEta", results.errors().shifted());
            json.writeNumberField("etaSteps", results.errorShift());
            number("errLambda", results.errors().evolving());
            number("lambda", results.study().lambda());
            json.writeEndObject();
        }
        notes();
        if (results.keys().size() > 1) {
            json.writeObjectFieldStart("keys");
            for (Map.Entry<String, Summary> key : results.keys().entrySet()) {
                json.writeObjectFieldStart(key.getKey());
                extent(key.getValue());
                policies(key.getValue());
                json.writeEndObject();
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void notes() throws IOException {
        List<Remark> remarks = Remark.all(results);
        if (remarks.isEmpty()) {
            return;
        }
        json.writeArrayFieldStart("notes");
        for (Remark remark : remarks) {
            json.writeStartObject();
            json.writeStringField("kind", remark.kind().name().toLowerCase(Locale.ROOT));
            json.writeStringField("affects", remark.affects());
            json.writeStringField("text", remark.text());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void extent(Summary summary) throws IOException {
        json.writeStringField(
                "start", results.study().model().startOf(summary.firstStep()).toString());
        json.writeNumberField("steps", summary.steps());
        number("work", summary.work());
    }

    private void policies(Summary summary) throws IOException {
        json.writeObjectFieldStart("policies");
        for (String policy : results.study().policies()) {
            Score score = summary.score(policy);
            json.writeObjectFieldStart(policy);
            number("energy", score.energy());
            number("ratio", score.ratio());
            number("peak", score.peak());
            number("missedWork", score.missedWork());
            if (score.unfinishedWork() > 0) {
                number("unfinishedWork", score.unfinishedWork());
            }
            if (results.study().hardware().isPresent()) {
                hardware(summary.onHardware(policy));
            }
            if (withSchedules) {
                steps(summary.schedule(policy), summary.replicas().get(policy));
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private void steps(Series schedule, @Nullable Series replicas) throws IOException {
        json.writeArrayFieldStart("schedule");
        for (long step = schedule.firstStep(); step < schedule.endStep(); step++) {
            json.writeNumber(schedule.at(step));
        }
        json.writeEndArray();
        if (replicas != null) {
            json.writeArrayFieldStart("replicas");
            for (long step = replicas.firstStep(); step < replicas.endStep(); step++) {
                json.writeNumber((long) replicas.at(step));
            }
            json.writeEndArray();
        }
    }

    private void hardware(HardwareScore score) throws IOException {
        if (score.kwh().isPresent()) {
            number("kwh", score.kwh().getAsDouble());
        }
        OptionalInt machines = score.machinesNeeded();
        number("machinesNeeded", machines.isPresent() ? machines.getAsInt() : Double.NaN);
        if (score.pool().isPresent()) {
            PoolUse use = score.pool().get();
            number("replicaHours", use.replicaHours());
            json.writeNumberField("peakReplicas", use.peakReplicas());
            json.writeNumberField("changes", use.changes());
            if (use.lagThreshold().isPresent()) {
                number("lagThreshold", use.lagThreshold().getAsDouble());
            }
        }
        json.writeObjectFieldStart("waitSeconds");
        number("median", roundedToMillis(score.waits().median()));
        number("p99", roundedToMillis(score.waits().p99()));
        number("longest", roundedToMillis(score.waits().longest()));
        json.writeEndObject();
    }

    private static double roundedToMillis(double seconds) {
        return Math.rint(1000 * seconds) / 1000;
    }

    /** A whole number has no fraction, and one that overflowed or does not exist is null. */
    private void number(String name, double value) throws IOException {
        if (!Double.isFinite(value)) {
            json.writeNullField(name);
        } else if (value == Math.rint(value) && value < 1e15) {
            json.writeNumberField(name, (long) value);
        } else {
            json.writeNumberField(name, value);
        }
    }
}
