/** What a cluster's scheduler is doing and why, read from its topics, and shown as text, as JSON or as a live page. */
@NullMarked
package las.cli.status;

import org.jspecify.annotations.NullMarked;
