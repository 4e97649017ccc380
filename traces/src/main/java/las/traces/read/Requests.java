package las.traces.read;

/** Takes the requests of a file as they are read. */
public interface Requests {
    /** Stands for "the usual deadline". */
    long NO_DEADLINE = 0;

    /** {@code deadlineMillis} is how long the work may wait, and {@code line} is where it was found. */
    void add(String key, long timeMillis, double work, long deadlineMillis, long line);

    /** Takes a further part of the row that was added last, which is shared out over several steps. */
    default void addRest(String key, long timeMillis, double work, long line) {
        add(key, timeMillis, work, NO_DEADLINE, line);
    }
}
