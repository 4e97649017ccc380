package las.stream.state;

import java.util.List;

/**
 * A part of a lesson that has passed the checks.
 *
 * @param id names the lesson
 * @param index counts its parts from 0
 * @param work that of each step from {@code firstStep} on
 */
public record PastWork(long id, int index, boolean last, long firstStep, List<Double> work) {}
