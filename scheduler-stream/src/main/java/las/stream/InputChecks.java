package las.stream;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.ReplayMark;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.Rejected.Reason;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Turns input records into values that no later stage can fail on, or rejects them. */
final class InputChecks {
    /** A time may lie this far past the sending of its record, for clocks that differ. */
    private static final Duration MAX_AHEAD = Duration.ofHours(1);

    private static final long EARLIEST = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
    private static final long LATEST = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

    private final Settings settings;
    private final long stepMillis;

    InputChecks(Settings settings) {
        this.settings = settings;
        stepMillis = settings.step().toMillis();
    }

    static String key(byte @Nullable [] bytes) throws Rejected {
        if (bytes == null || bytes.length == 0 || bytes.length > Cluster.MAX_KEY_BYTES) {
            throw new Rejected(
                    Reason.BAD_KEY,
                    "the record key is missing, or longer than " + Cluster.MAX_KEY_BYTES
                            + " bytes. Set it to the name of the host, pool or queue.");
        }
        String key = new String(bytes, StandardCharsets.UTF_8);
        if (bytes[0] == 0 || (key.indexOf('\uFFFD') >= 0 && !isUtf8(bytes))) {
            throw new Rejected(Reason.BAD_KEY, "the record key is not UTF-8 text. Write it with a string serializer.");
        }
        return key;
    }

    private static boolean isUtf8(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .hasRemaining();
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    static <T> T decode(Codec<T> codec, byte @Nullable [] value) throws Rejected {
        try {
            return codec.decode(value);
        } catch (SerializationException e) {
            throw new Rejected(Reason.UNDECODABLE, "the value cannot be decoded: " + e.getMessage() + ".");
        }
    }

    Arrival arrival(JobArrival record, long sentMillis) throws Rejected {
        long time = time("time", record.getTime(), sentMillis);
        if (!Series.isWork(record.getWork())) {
            throw new Rejected(Reason.BAD_WORK, "work is " + record.getWork() + ". Send a number from 0 to 1e30.");
        }
        int deadline =
                record.getDeadlineMillis() == null ? Arrival.USUAL_DEADLINE : deadline(record.getDeadlineMillis());
        ReplayMark mark = record.getReplay();
        if (mark == null) {
            // Work has arrived by the time its record is sent, whatever the clock of its source says.
            return new Arrival(
                    LaneId.LIVE, Math.min(time, sentMillis), sentMillis, record.getWork(), deadline, 0, false);
        }
        if (mark.getStepMillis() <= 0 || stepMillis % mark.getStepMillis() != 0) {
            throw new Rejected(
                    Reason.BAD_REPLAY,
                    "the replay added up its requests over " + mark.getStepMillis()
                            + " ms, which does not divide the scheduler's step. Replay with --step " + step() + ".");
        }
        return new Arrival(
                replay(mark.getId()),
                time,
                time,
                record.getWork(),
                deadline,
                mark.getPredictionsSent(),
                mark.getLast());
    }

    static long replay(@Nullable Long id) throws Rejected {
        if (id != null && id <= 0) {
            throw new Rejected(Reason.BAD_REPLAY, "the replay id is " + id + ". Use a positive number.");
        }
        return id == null ? LaneId.LIVE : id;
    }

    Prediction prediction(PredictionUpdate record, long sentMillis) throws Rejected {
        time("issuedAt", record.getIssuedAt(), sentMillis);
        long start = record.getStart().toEpochMilli();
        if (record.getStepMillis() != stepMillis || start % stepMillis != 0 || start < EARLIEST || start > LATEST) {
            throw new Rejected(
                    Reason.BAD_PREDICTION,
                    "the prediction has steps of " + record.getStepMillis() + " ms from " + record.getStart()
                            + ". Use the scheduler's step, " + step() + ", and start on the edge of one.");
        }
        List<Double> work = record.getWork();
        try {
            double[] values = work.stream().mapToDouble(Double::doubleValue).toArray();
            return new Prediction(record.getIssuedAt(), Series.of(start / stepMillis, values));
        } catch (BadInputException e) {
            throw new Rejected(Reason.BAD_PREDICTION, String.valueOf(e.getMessage()));
        }
    }

    private static long time(String field, Instant time, long sentMillis) throws Rejected {
        long millis = time.toEpochMilli();
        if (millis < EARLIEST || millis > sentMillis + MAX_AHEAD.toMillis()) {
            throw new Rejected(
                    Reason.BAD_TIME,
                    field + " is " + time + ", in a record sent at " + Instant.ofEpochMilli(sentMillis)
                            + ". Check the source's clock and zone, and use milliseconds.");
        }
        return millis;
    }

    private int deadline(long millis) throws Rejected {
        long steps = millis / stepMillis;
        if (steps < 1 || steps > Settings.MAX_DEADLINE_STEPS) {
            throw new Rejected(
                    Reason.BAD_DEADLINE,
                    "deadlineMillis is " + millis + ". Give 1 to " + Settings.MAX_DEADLINE_STEPS + " steps of " + step()
                            + ".");
        }
        try {
            settings.checkOwnDeadline((int) steps);
        } catch (BadInputException e) {
            throw new Rejected(Reason.BAD_DEADLINE, String.valueOf(e.getMessage()));
        }
        return (int) steps;
    }

    private String step() {
        return Durations.format(settings.step());
    }
}
