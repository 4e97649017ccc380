package las.cli;

import java.util.function.IntFunction;
import las.schemas.ServiceException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a TCP port; 0 stands for any free one. */
final class Port implements ITypeConverter<Integer> {
    /** Listens on the port that was {@code given}, or else on the {@code usual} one or, if that is taken, on a free one. */
    static <T> T givenOrUsual(@Nullable Integer given, int usual, IntFunction<T> listener) {
        try {
            return listener.apply(given == null ? usual : given);
        } catch (ServiceException e) {
            if (given != null) {
                throw e;
            }
            return listener.apply(0);
        }
    }

    @Override
    public Integer convert(String text) {
        if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
            throw new TypeConversionException("\"" + text + "\" is not a port. Give 0 to 65535.");
        }
        return Integer.parseInt(text);
    }
}
