package las.stream.settings;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.ReplicaRange;

/** Hardware as flags. The file of a power curve is not on every host, so {@code power} holds the curve itself. */
public final class HardwareFlags {
    private HardwareFlags() {}

    /** The points worth running at, from idle to top speed, as in {@code 0:50,1200:90,2400:200}: speed, then watts. */
    public static String spell(PowerCurve curve) {
        return "0:" + Flags.number(curve.idleWatts())
                + curve.corners().stream()
                        .map(point -> "," + Flags.number(point.speed()) + ":" + Flags.number(point.watts()))
                        .collect(Collectors.joining());
    }

    static Flags of(Hardware hardware) {
        Map<String, String> flags = new HashMap<>();
        flags.put("capacity", Flags.number(hardware.capacity()));
        hardware.curve().ifPresent(curve -> flags.put("power", spell(curve)));
        if (hardware instanceof Pool pool) {
            flags.put("replicas", pool.min() + ".." + pool.max());
        } else if (hardware instanceof Fleet fleet) {
            flags.put("machines", String.valueOf(fleet.machines()));
        }
        return new Flags(flags);
    }

    static Optional<Hardware> read(FlagValues values, Duration startup) {
        Optional<Double> capacity = values.number("capacity");
        Optional<PowerCurve> curve = values.read("power", HardwareFlags::curve);
        Optional<Integer> machines = values.count("machines");
        Optional<ReplicaRange> range = values.flags().get("replicas").map(ReplicaRange::parse);
        if (capacity.isEmpty() && curve.isEmpty() && machines.isEmpty() && range.isEmpty()) {
            return Optional.empty();
        }
        if (machines.isPresent() && range.isPresent()) {
            throw ReplicaRange.besideMachines();
        }
        double speed = Hardware.checkCapacity(
                capacity.orElseThrow(Hardware::noCapacity),
                values.flags().get("capacity").orElse(""));
        return Optional.of(
                range.isPresent()
                        ? new Pool(speed, curve, range.get().min(), range.get().max(), startup)
                        : new Fleet(speed, curve, machines.orElse(1)));
    }

    private static PowerCurve curve(String text) {
        List<PowerCurve.Point> points = new ArrayList<>();
        for (String point : text.split(",", -1)) {
            String[] parts = point.split(":", -1);
            if (parts.length != 2 || (points.isEmpty() && FlagValues.parseNumber(parts[0]) != 0)) {
                throw new BadInputException("\"" + Flags.shown(text)
                        + "\" is not a curve. Give SPEED:WATTS from idle on, as in 0:50,1200:90,2400:200.");
            }
            points.add(
                    new PowerCurve.Point(parts[0], FlagValues.parseNumber(parts[0]), FlagValues.parseNumber(parts[1])));
        }
        return new PowerCurve(points, List.of());
    }
}
