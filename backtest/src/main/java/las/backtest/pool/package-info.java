/**
 * A simulated pool of whole replicas on a real queue, and the scalers that size it: ours, Kubernetes' HPA and KEDA.
 */
@NullMarked
package las.backtest.pool;

import org.jspecify.annotations.NullMarked;
