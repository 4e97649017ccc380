package las.traces.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import las.core.BadInputException;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.PowerCurve.Point;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CurveFileTest {
    @TempDir
    Path directory;

    /** A slash in {@code rows} ends a line. */
    private PowerCurve read(String rows, Charset encoding) throws IOException {
        Path file = Files.writeString(directory.resolve("curve.csv"), rows.replace("/", "\r\n"), encoding);
        return CurveFile.read(file.toString(), OptionalDouble.of(10), null, null);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "level,speed,watts/1200,1.5,50/2400,3,1200.5",
                "2400,3,1200.5/1200,1.5,50",
                "Measured in May/ Watts ; Level ; Speed //1.200,5;2400;3/50;1200;1,5/;;/Total;;",
                "MHz\tthroughput (rps)\tPower (W)/# warm/1200\t1.5\t50/2400.0\t3\t\"1,200.5\"/Total\t4.5\t1250.5"
            })
    void theSameCurveIsReadHoweverItIsSpelled(String rows) throws IOException {
        for (Charset encoding : new Charset[] {StandardCharsets.UTF_8, StandardCharsets.UTF_16}) {
            PowerCurve curve = read(rows, encoding);

            assertThat(curve.corners()).containsExactly(new Point("1200", 1.5, 50), new Point("2400", 3, 1200.5));
            assertThat(curve.idleWatts()).isEqualTo(10);
        }
    }

    @Test
    void aRowAtSpeedZeroWinsOverTheOptionAndSaysSo() throws IOException {
        PowerCurve curve = read("speed,watts/0,30/5,90", StandardCharsets.UTF_8);

        assertThat(curve.idleWatts()).isEqualTo(30);
        assertThat(curve.caveats()).singleElement().asString().contains("--idle-watts is not used");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "/ | the file is empty",
                "level,speed,watts | has no rows",
                "level,speed,watts/0,0,50 | no row has a speed and watts above 0",
                "level,speed,watts/1,1,50/2,2,-5 | curve.csv:3: \"-5\" cannot be the watts",
                "level,speed,watts/1,NaN,50 | curve.csv:2: \"NaN\" cannot be the speed",
                "level,speed,watts/1,1 | curve.csv:2: \"\" cannot be the watts",
                "level,speed,watts/1,1,0 | curve.csv:2: a speed above 0 draws 0 watts",
                "level,speed,watts/1,1,5,50,5 | curve.csv:2: it has 5 cells",
                "level,speed,watts/1,1,5 | idle draws 10.0 W",
                "level,speed,power (kW)/1,1,5 | no header names",
                "level;speed;watts/1;1,234;50 | decimals or thousands"
            })
    void aCurveThatMakesNoSenseIsRefused(String rows, String cause) {
        assertThatThrownBy(() -> read(rows, StandardCharsets.UTF_8))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
