package las.producer.watch;

import java.util.List;
import las.avro.WaitingWork;

/**
 * One key's queue at one time.
 *
 * @param arrived the work that came since the key's previous measurement; 0 in its first
 * @param depth the work that waits, with whatever of {@code arrived} is not done
 * @param ages the part of {@code depth} that never counted as arrived, where its age is known
 */
public record Measurement(String key, long timeMillis, double arrived, double depth, List<WaitingWork> ages) {}
