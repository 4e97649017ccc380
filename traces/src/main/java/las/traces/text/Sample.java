package las.traces.text;

/** A line, or one value of it, from the start of a file, kept to find out how the file is written. */
public record Sample(long line, String text) {}
