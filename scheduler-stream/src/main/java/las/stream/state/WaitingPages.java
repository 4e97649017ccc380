package las.stream.state;

import java.nio.charset.StandardCharsets;
import java.util.function.BiConsumer;
import las.stream.output.InputRecord;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The input records that wait for a schema, whole, in the changelogged store. Each is a page of its key, and a page's
 * number gives its place in the order of reading.
 */
public record WaitingPages(KeyValueStore<Bytes, byte[]> store) {
    private static final byte FORMAT = 1;
    private static final int USUAL_BYTES = 128;

    /**
     * One record.
     *
     * @param schema the id that it waited for when it was stored; empty if it only waited for its turn
     * @param readMillis when it was read from its topic
     */
    public record Page(long number, InputRecord record, String schema, long readMillis) {}

    /** Hands out each page with its key. */
    public void forEach(BiConsumer<String, Page> visitor) {
        PageStore.forEachOf(
                store,
                StateId.WAITING,
                (id, pages) ->
                        pages.forEach((number, page) -> visitor.accept(id.key(), unpack(id.key(), number, page))));
    }

    public Page read(String key, long number) {
        return unpack(key, number, pagesOf(key).get(number));
    }

    public void put(String key, Page page) {
        Record<byte[], byte[]> record = page.record().bytes();
        Packer out = new Packer(USUAL_BYTES).format(FORMAT).text(page.schema()).number(page.readMillis());
        out.text(page.record().source())
                .near(page.readMillis(), record.timestamp())
                .bytes(record.value());
        for (Header header : record.headers()) {
            out.text(header.key()).bytes(header.value());
        }
        pagesOf(key).put(page.number(), out.toBytes());
    }

    public void remove(String key, long number) {
        pagesOf(key).remove(number);
    }

    private PageStore pagesOf(String key) {
        return new PageStore(store, new StateId(key, StateId.WAITING));
    }

    private static Page unpack(String key, long number, byte[] page) {
        Unpacker in = new Unpacker(page, FORMAT);
        String schema = in.text();
        long readMillis = in.number();
        String source = in.text();
        long sentMillis = in.near(readMillis);
        byte[] value = in.bytes();
        Headers headers = new RecordHeaders();
        while (in.hasMore()) {
            headers.add(in.text(), in.bytes());
        }
        Record<byte[], byte[]> record = new Record<>(key.getBytes(StandardCharsets.UTF_8), value, sentMillis, headers);
        return new Page(number, InputRecord.from(source, record), schema, readMillis);
    }
}
