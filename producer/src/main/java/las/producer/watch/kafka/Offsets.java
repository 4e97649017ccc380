package las.producer.watch.kafka;

import org.apache.kafka.common.Uuid;

/**
 * One partition at one time.
 *
 * @param topicId changes when the topic is deleted and created again
 * @param start the first offset that retention has kept
 * @param end the offset of the next record to come
 * @param committed the group's commit, or {@link #NO_COMMIT}
 */
record Offsets(Uuid topicId, long start, long end, long committed) {
    static final long NO_COMMIT = -1;
}
