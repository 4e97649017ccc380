/** Peels off what container runtimes, syslog and log stores put around a line. */
@NullMarked
package las.traces.wrappers;

import org.jspecify.annotations.NullMarked;
