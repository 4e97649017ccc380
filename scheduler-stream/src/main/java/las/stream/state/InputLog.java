package las.stream.state;

import java.util.Map;
import org.apache.kafka.common.Uuid;

/** What the broker knows of the input topics, by which a record that is read a second time can be told. */
public interface InputLog {
    /** It differs once a topic has been deleted and made again, and in a copy on another cluster. */
    Uuid idOf(String topic);

    /** The group's committed offset in this partition of each topic that has one. */
    Map<String, Long> committed(int partition);

    /** The offset after the last record in this partition of each topic. */
    Map<String, Long> ends(int partition);
}
