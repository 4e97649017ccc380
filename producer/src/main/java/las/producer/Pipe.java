package las.producer;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Reads a stream on a thread of its own, so that its user can send heartbeats, or stop, while nothing comes. */
public final class Pipe implements AutoCloseable {
    private static final int CHUNK_BYTES = 1 << 20;
    private static final int WAIT_MILLIS = 100;

    /** A signal to a whole pipeline may end its writer a moment before this process hears of it. */
    private static final int SIGNAL_MILLIS = 200;

    private final BlockingQueue<ByteBuffer> chunks = new ArrayBlockingQueue<>(1);
    private final FutureTask<Void> reading;
    private ByteBuffer chunk = ByteBuffer.allocate(0);

    /** {@code opener} may block too. */
    public Pipe(Callable<InputStream> opener) {
        reading = new FutureTask<>(() -> copy(opener.call()));
        Thread thread = new Thread(reading, "las-pipe");
        thread.setDaemon(true);
        thread.start();
    }

    /** Like {@link InputStream#read(byte[], int, int)}, but returns 0 when nothing has come for 100 ms. */
    public int read(byte[] into, int offset, int length) throws IOException, InterruptedException {
        if (!chunk.hasRemaining()) {
            boolean ended = reading.isDone();
            ByteBuffer next = chunks.poll(ended ? 0 : WAIT_MILLIS, TimeUnit.MILLISECONDS);
            if (next == null) {
                return ended ? end() : 0;
            }
            chunk = next;
        }
        int count = Math.min(length, chunk.remaining());
        chunk.get(into, offset, count);
        return count;
    }

    /** Whether a pipe that has ended did so by itself, and not by a signal that stops this process too. */
    public static boolean endedByItself(BooleanSupplier stop) throws InterruptedException {
        Thread.sleep(SIGNAL_MILLIS);
        return !stop.getAsBoolean();
    }

    @Override
    public void close() {
        reading.cancel(true);
    }

    private Void copy(InputStream in) throws IOException, InterruptedException {
        byte[] buffer = new byte[CHUNK_BYTES];
        for (int count; (count = in.read(buffer)) >= 0; ) {
            chunks.put(ByteBuffer.wrap(Arrays.copyOf(buffer, count)));
        }
        return null;
    }

    private int end() throws IOException, InterruptedException {
        try {
            reading.get();
            return -1;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
        }
    }
}
