package las.producer.tail;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import las.core.BadInputException;

/**
 * A path with wildcards, read as a shell would: a wildcard stays within one name and matches no hidden one, and a
 * {@code **} of its own stands for any number of directories.
 */
final class Glob {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final String ANY_DEPTH = "**";

    private record Part(String text, PathMatcher matcher) {
        boolean matches(Path name) {
            return matcher.matches(name)
                    && (text.startsWith(".") || !name.toString().startsWith("."));
        }
    }

    private final Path pattern;
    private final Path base;
    private final List<Part> parts = new ArrayList<>();

    /** {@code pattern} is absolute. */
    Glob(Path pattern) {
        this.pattern = pattern;
        Path plain = pattern.getRoot();
        for (Path name : pattern) {
            // A directory may have such characters in its own name.
            if (parts.isEmpty() && (!hasWildcard(name.toString()) || Files.isDirectory(plain.resolve(name)))) {
                plain = plain.resolve(name);
            } else {
                parts.add(part(name.toString()));
            }
        }
        if (!parts.isEmpty() && parts.get(parts.size() - 1).text().equals(ANY_DEPTH)) {
            parts.add(part("*"));
        }
        base = plain;
    }

    static boolean hasWildcard(String text) {
        return WILDCARD.matcher(text).find();
    }

    private Part part(String text) {
        try {
            return new Part(text, FileSystems.getDefault().getPathMatcher("glob:" + text));
        } catch (PatternSyntaxException e) {
            throw new BadInputException(
                    pattern + ": there is no such file, and it is not a glob (" + e.getDescription()
                            + "). Check the path.",
                    e);
        }
    }

    /** The directory before the first wildcard. */
    Path base() {
        return base;
    }

    /** Whether a file at {@code path} would match. */
    boolean matches(Path path) {
        return path.startsWith(base) && matches(path, base.getNameCount(), 0);
    }

    private boolean matches(Path path, int name, int index) {
        if (name == path.getNameCount() || index == parts.size()) {
            return name == path.getNameCount() && index == parts.size();
        }
        Part part = parts.get(index);
        boolean anyDepth = part.text().equals(ANY_DEPTH);
        return (anyDepth && matches(path, name, index + 1))
                || (part.matches(path.getName(name)) && matches(path, name + 1, anyDepth ? index : index + 1));
    }

    /** Hands out the regular files that match, and each directory that could hold some and cannot be listed. */
    void expand(Consumer<Path> files, Consumer<Path> unlisted) {
        if (Files.isDirectory(base)) {
            expand(base, 0, files, unlisted);
        } else {
            unlisted.accept(base);
        }
    }

    private void expand(Path at, int index, Consumer<Path> files, Consumer<Path> unlisted) {
        if (index == parts.size()) {
            if (Files.isRegularFile(at)) {
                files.accept(at);
            }
            return;
        }
        if (!Files.isDirectory(at)) {
            return;
        }
        Part part = parts.get(index);
        boolean anyDepth = part.text().equals(ANY_DEPTH);
        if (anyDepth) {
            expand(at, index + 1, files, unlisted);
        }
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(at, entry -> part.matches(entry.getFileName()))) {
            for (Path entry : entries) {
                // Links are not followed to any depth, as they can run in a circle.
                if (!anyDepth || Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                    expand(entry, anyDepth ? index : index + 1, files, unlisted);
                }
            }
        } catch (NoSuchFileException e) {
            // It was removed a moment ago, with its logs.
        } catch (IOException | DirectoryIteratorException e) {
            unlisted.accept(at);
        }
    }

    @Override
    public String toString() {
        return pattern.toString();
    }
}
