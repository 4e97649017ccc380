package las.stream.state;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.AbstractStoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * Runs an action inside each transaction of a task, just before it commits. States are then written once a commit rather
 * than once a record.
 *
 * <p>Kafka Streams has no public hook for that, so this poses as an empty cached store, which Streams flushes at that
 * moment. It is the only use of Streams' internal API. Every test that restarts the topology fails if the flush stops
 * coming.
 */
public final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
    public static final String NAME = "commit-hook";

    private @Nullable InternalProcessorContext<?, ?> context;
    private Runnable action = () -> {};

    public static StoreBuilder<CommitHook> builder() {
        return new AbstractStoreBuilder<Void, Void, CommitHook>(NAME, Serdes.Void(), Serdes.Void(), Time.SYSTEM) {
            @Override
            public CommitHook build() {
                return new CommitHook();
            }
        }.withLoggingDisabled();
    }

    public void beforeCommit(Runnable next) {
        action = next;
    }

    @Override
    public void flushCache() {
        if (context != null) {
            // A store takes the time of a changelog record from the current input record, and now there is none.
            ProcessorRecordContext current = context.recordContext();
            context.setRecordContext(
                    new ProcessorRecordContext(context.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
            try {
                action.run();
            } finally {
                context.setRecordContext(current);
            }
        }
    }

    @Override
    public void init(StateStoreContext storeContext, StateStore root) {
        context = (InternalProcessorContext<?, ?>) storeContext;
        storeContext.register(root, (key, value) -> {});
    }

    @Override
    public void close() {
        context = null;
        clearCache();
    }

    @Override
    public void clearCache() {
        action = () -> {};
    }

    @Override
    public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
        return false;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean persistent() {
        return false;
    }

    @Override
    public boolean isOpen() {
        return context != null;
    }
}
