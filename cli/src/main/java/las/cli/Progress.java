package las.cli;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar at a terminal, and one line where standard error goes to a file or a pipe. */
final class Progress implements AutoCloseable {
    private static final int WIDTH = 78;
    private static final int REDRAW_MILLIS = 200;

    private final PrintWriter err;
    private final @Nullable ProgressBar bar;

    Progress(PrintWriter err, String task, long total) {
        this.err = err;
        // The launcher sets this: Java cannot tell whether standard error is a terminal.
        if (!Boolean.getBoolean("las.terminal")) {
            err.println(task + "...");
            bar = null;
        } else {
            bar = new ProgressBarBuilder()
                    .setTaskName(task)
                    .setInitialMax(total)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REDRAW_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(
                            line -> err.append('\r').append(line).flush(), WIDTH))
                    .build();
        }
    }

    void reach(long done) {
        if (bar != null) {
            bar.stepTo(done);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            err.println();
        }
    }
}
