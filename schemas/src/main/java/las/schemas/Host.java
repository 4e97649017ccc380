package las.schemas;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** The host that this process runs on, as it is named in records. Internal. */
public final class Host {
    private Host() {}

    /** Java's own way needs the name to resolve, which can take seconds or fail, so Linux is asked first. */
    public static String name() {
        try {
            Path linux = Path.of("/proc/sys/kernel/hostname");
            return Files.isReadable(linux)
                    ? Files.readAllLines(linux).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            return "an unnamed host";
        }
    }
}
