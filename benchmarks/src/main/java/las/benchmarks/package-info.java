/** Benchmarks. {@code benchmarks/run} starts each, and docs/performance.md holds their figures. */
@NullMarked
package las.benchmarks;

import org.jspecify.annotations.NullMarked;
