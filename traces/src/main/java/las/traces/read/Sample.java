package las.traces.read;

/** A line, or one value of it, from the start of a file, kept to find out how the file is written. */
record Sample(long line, String text) {}
