/** The online policies of the paper and its baselines, one class each, with the backlog that they serve. */
@NullMarked
package las.core.internal.policy;

import org.jspecify.annotations.NullMarked;
