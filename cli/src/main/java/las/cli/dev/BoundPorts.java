package las.cli.dev;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import las.schemas.ServiceException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.server.ServerSocketFactory;

/**
 * Sockets that are bound first and handed to Kafka later. Its settings must name their ports seconds before it listens,
 * and a port that was only probed could be taken in that time.
 */
final class BoundPorts implements ServerSocketFactory, AutoCloseable {
    private final Map<Integer, ServerSocketChannel> sockets = new ConcurrentHashMap<>();

    /** Binds {@code wanted} on loopback, or a free port when that is 0, and returns the port. */
    int bind(int wanted) throws IOException {
        ServerSocketChannel socket = ServerSocketChannel.open();
        try {
            socket.bind(EmbeddedBroker.address(wanted)).configureBlocking(false);
        } catch (IOException e) {
            socket.close();
            throw new ServiceException(
                    "cannot listen on " + EmbeddedBroker.HOST + ":" + wanted + " (" + e.getMessage()
                            + "). Pick another --port.",
                    e);
        }
        int port = socket.socket().getLocalPort();
        sockets.put(port, socket);
        return port;
    }

    @Override
    public ServerSocketChannel openServerSocket(
            String listener, InetSocketAddress address, int backlog, int receiveBufferBytes) {
        return Objects.requireNonNull(sockets.get(address.getPort()), listener);
    }

    @Override
    public void close() {
        sockets.values().forEach(socket -> Utils.closeQuietly(socket, "the broker's socket"));
    }
}
