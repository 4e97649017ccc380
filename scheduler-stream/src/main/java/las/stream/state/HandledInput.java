package las.stream.state;

import java.util.Arrays;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.Uuid;

/**
 * The records of one input partition that the stored states hold.
 *
 * <p>The group's offsets say this too, but the broker drops them after a week without members, and the topic is then read
 * again from its start. This is committed with the states, so it lasts as long. To pass over a record wrongly would lose its
 * work, so topic id, offset and time of sending must all agree. A later record at an old offset means that the log has lost
 * its end, and all from there on is new.
 */
final class HandledInput {
    private final String topic;
    private final Uuid topicId;

    // The records up to this offset are handled, and none of them was sent after this time.
    private long offset = -1;
    private long sentMillis;

    // For states that came with no offsets: of the records before this one, those sent by this time are taken as
    // handled.
    private long assumedEnd;
    private long assumedMillis;

    HandledInput(String topic, Uuid topicId) {
        this.topic = topic;
        this.topicId = topicId;
    }

    String topic() {
        return topic;
    }

    void assume(long endOffset, long sentByMillis) {
        assumedEnd = endOffset;
        assumedMillis = sentByMillis;
    }

    /** Notes a record as handled, and returns false if it was already. One with no time of sending has 0. */
    boolean handle(long recordOffset, long recordMillis) {
        boolean oldOffset = recordOffset <= offset;
        if (oldOffset ? recordMillis <= sentMillis : recordOffset < assumedEnd && recordMillis <= assumedMillis) {
            return false;
        }
        assumedEnd = oldOffset ? 0 : assumedEnd;
        offset = recordOffset;
        sentMillis = Math.max(sentMillis, recordMillis);
        return true;
    }

    void write(Packer out) {
        out.number(topicId.getMostSignificantBits()).number(topicId.getLeastSignificantBits());
        out.number(offset).number(sentMillis).number(assumedEnd).number(assumedMillis);
    }

    /** Reads one into the input that has its topic id, if any still has. */
    static void read(Unpacker in, HandledInput[] inputs) {
        Uuid topicId = new Uuid(in.number(), in.number());
        HandledInput input = Arrays.stream(inputs)
                .filter(candidate -> candidate.topicId.equals(topicId))
                .findFirst()
                .orElseGet(() -> new HandledInput("", topicId));
        input.offset = in.number();
        input.sentMillis = in.number();
        input.assume(in.number(), in.number());
    }
}
