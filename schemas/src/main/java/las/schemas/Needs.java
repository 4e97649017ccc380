package las.schemas;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;

/** The topics that one client reads and writes. It needs no right on any other. */
record Needs(List<String> reads, List<String> writes) {
    static Needs ofReader(String topic) {
        return new Needs(List.of(topic), List.of());
    }

    static Needs ofWriter(Collection<String> topics) {
        return new Needs(List.of(), List.copyOf(topics));
    }

    static Needs ofScheduler(Topics topics) {
        return new Needs(
                Stream.concat(topics.inputs().stream(), Stream.of(topics.settings()))
                        .toList(),
                List.of(topics.rerouted(), topics.commands(), topics.deadLetters(), topics.settings()));
    }

    List<String> topics() {
        return Stream.concat(reads.stream(), writes.stream()).distinct().toList();
    }

    /** Empty for a topic that the client does not use. */
    List<AclOperation> on(String topic) {
        return Stream.of(AclOperation.READ, AclOperation.WRITE)
                .filter(operation -> (operation == AclOperation.READ ? reads : writes).contains(topic))
                .toList();
    }
}
