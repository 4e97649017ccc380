package las.actuator;

import java.io.IOException;
import las.core.internal.hardware.CurveLevels;

/** Hands a target the level of a power curve's row, in place of the speed by which that row was chosen. */
public record CurveTarget(CurveLevels curve, Target target) implements Target {
    @Override
    public void apply(Setting setting) throws IOException, InterruptedException {
        target.apply(new Setting(
                setting.key(),
                curve.numberAt(setting.level()),
                setting.speed(),
                setting.neededSpeed(),
                setting.owed(),
                setting.command(),
                setting.silentSource()));
    }

    @Override
    public void forget(String key) {
        target.forget(key);
    }

    @Override
    public boolean restores() {
        return target.restores();
    }

    @Override
    public void close() throws IOException {
        target.close();
    }
}
