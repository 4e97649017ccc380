package las.stream.input;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import las.avro.PredictionUpdate;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.schemas.PromptDecoder;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.state.KeyStates;
import las.stream.state.StateId;

/** A forecast for a live key, for one replay, or of the past for the replays to come. */
record PredictionInput(PromptDecoder<PredictionUpdate> codec, Settings settings, KeyStates states)
        implements InputKind<PredictionUpdate> {
    /** A forecast of the past that was issued this long before it was sent is meant for a replay. */
    private static final Duration LOOKS_LIKE_HISTORY = Duration.ofHours(1);

    @Override
    public void accept(String key, PredictionUpdate update, long sentMillis, long nowMillis) throws Rejected {
        StateId id = new StateId(key, Fields.replay(update.getReplayId()));
        Prediction prediction;
        try {
            prediction = checked(update, sentMillis);
        } catch (Rejected rejected) {
            states.skipPrediction(id, nowMillis);
            throw rejected;
        }
        boolean history = id.isLive()
                && prediction.work().endStep() <= settings.stepOf(Instant.ofEpochMilli(sentMillis)) + 1
                && sentMillis - prediction.issuedAt().toEpochMilli()
                        > LOOKS_LIKE_HISTORY.plus(settings.step()).toMillis();
        states.predict(history ? new StateId(key, StateId.HISTORY) : id, prediction, nowMillis);
    }

    private Prediction checked(PredictionUpdate record, long sentMillis) throws Rejected {
        long stepMillis = settings.step().toMillis();
        Fields.time("issuedAt", record.getIssuedAt(), sentMillis);
        long start = record.getStart().toEpochMilli();
        if (record.getStepMillis() != stepMillis
                || start % stepMillis != 0
                || start < Fields.EARLIEST
                || start > Fields.LATEST) {
            throw new Rejected(
                    Reason.BAD_PREDICTION,
                    "the prediction has steps of " + record.getStepMillis() + " ms from " + record.getStart()
                            + ". Use the scheduler's step, " + Durations.format(settings.step())
                            + ", and start on the edge of one.");
        }
        List<Double> work = record.getWork();
        try {
            double[] values = work.stream().mapToDouble(Double::doubleValue).toArray();
            return new Prediction(record.getIssuedAt(), Series.of(start / stepMillis, values));
        } catch (BadInputException e) {
            throw new Rejected(Reason.BAD_PREDICTION, String.valueOf(e.getMessage()));
        }
    }
}
