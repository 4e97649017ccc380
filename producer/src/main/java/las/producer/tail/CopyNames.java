package las.producer.tail;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import las.traces.read.Packing;

/** What the names of files say about which is a rotated copy of which. */
final class CopyNames {
    private static final String SEPARATORS = "-._";
    private static final Pattern NUMBER = Pattern.compile("[-._](\\d[-\\d_.:T]*|old)");
    private static final Pattern DATE = Pattern.compile("[-._]\\d{4}-?\\d\\d-?\\d\\d[-\\w.:]*");

    private CopyNames() {}

    /** The usual names for a copy of access.log: access.log.1, access.log-20240131.gz, access-2024-01-31.log. */
    static boolean isCopyOf(Path log, Path file) {
        String name = log.getFileName().toString();
        String other = file.getFileName().toString();
        int dot = extensionAt(name);
        if (other.equals(name) || !other.regionMatches(0, name, 0, dot)) {
            return false;
        }
        String plain = unpacked(file).getFileName().toString();
        int dateEnd = plain.length() - (name.length() - dot);
        return plain.equals(name)
                || (plain.startsWith(name)
                        && NUMBER.matcher(plain.substring(name.length())).matches())
                || (plain.endsWith(name.substring(dot))
                        && dateEnd > dot
                        && DATE.matcher(plain.substring(dot, dateEnd)).matches());
    }

    /** The log among {@code logs} of which {@code file} is a copy by its name. */
    static Optional<Path> logOf(Path file, Predicate<Path> logs) {
        String name = unpacked(file).getFileName().toString();
        String extension = name.substring(extensionAt(name));
        for (int end = 1; end <= name.length(); end++) {
            if (end == name.length() || SEPARATORS.indexOf(name.charAt(end)) >= 0) {
                for (String suffix : new String[] {"", extension}) {
                    Path log = file.resolveSibling(name.substring(0, end) + suffix);
                    if (logs.test(log) && isCopyOf(log, file)) {
                        return Optional.of(log);
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Whether one may be a copy of the other under a less usual name, such as app.log.bak or app-1.log. */
    static boolean areAlike(Path one, Path other) {
        String first = one.getFileName().toString();
        String second = other.getFileName().toString();
        return (hasStemOf(first, second) || hasStemOf(second, first))
                && Objects.equals(one.getParent(), other.getParent());
    }

    /** The path without the ending of a packed file. */
    static Path unpacked(Path file) {
        String name = file.getFileName().toString();
        return Packing.ofName(name).isPresent() ? file.resolveSibling(name.substring(0, extensionAt(name))) : file;
    }

    private static boolean hasStemOf(String name, String other) {
        int stem = other.indexOf('.', 1) > 0 ? other.indexOf('.', 1) : other.length();
        return name.length() > stem
                && name.regionMatches(0, other, 0, stem)
                && SEPARATORS.indexOf(name.charAt(stem)) >= 0;
    }

    private static int extensionAt(String name) {
        return name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    }
}
