package las.traces.read;

/** Takes the requests of a file as they are read. */
public interface Requests {
    /** Stands for "the usual deadline". */
    long NO_DEADLINE = 0;

    /** {@code deadlineMillis} is how long the work may wait, and {@code line} is where it was found. */
    void add(String key, long timeMillis, double work, long deadlineMillis, long line);
}
