package las.producer.tail;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import las.traces.read.Packing;

/** A log, or one of its rotated copies, as it was found on disk. */
record Generation(Path path, String inode, long modifiedMillis) {
    static Optional<Generation> at(Path path) throws IOException {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
            return Optional.of(new Generation(
                    path,
                    String.valueOf(file.fileKey()),
                    file.lastModifiedTime().toMillis()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** The copies beside {@code log}, oldest first: access.log.1, access.log-20240131.gz, access-2024-01-31.log. */
    static List<Generation> rotatedFrom(Path log) throws IOException {
        Path real = Files.exists(log) ? log.toRealPath() : log.toAbsolutePath();
        String name = real.getFileName().toString();
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        Pattern rotated = Pattern.compile("(" + Pattern.quote(name) + "[-._](\\d[-\\d_.:T]*|old)|"
                + Pattern.quote(name.substring(0, dot)) + "[-._]\\d{4}-?\\d\\d-?\\d\\d[-\\w.:]*"
                + Pattern.quote(name.substring(dot)) + ")(\\.(gz|zst|bz2|xz))?");
        List<Generation> copies = new ArrayList<>();
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(real.getParent())) {
            for (Path sibling : siblings) {
                // While a copy is being packed, the plain file is still there and the packed one is cut short.
                boolean beingPacked = Packing.ofName(sibling.toString()).isPresent()
                        && Files.exists(Path.of(sibling.toString().replaceFirst("\\.\\w+$", "")));
                if (rotated.matcher(sibling.getFileName().toString()).matches()
                        && Files.isRegularFile(sibling)
                        && !beingPacked) {
                    at(sibling).ifPresent(copies::add);
                }
            }
        } catch (NoSuchFileException e) {
            return List.of();
        }
        copies.sort(Comparator.comparingLong(Generation::modifiedMillis));
        return copies;
    }

    /** None for a packed copy that is damaged, so that it passes for an empty one. */
    byte[] firstBytes() throws IOException {
        try (InputStream in = stream()) {
            return in.readNBytes(FileCheckpoint.WINDOW);
        } catch (Packing.DamagedException e) {
            return new byte[0];
        }
    }

    /** A packed copy is unpacked into a temporary file that goes away when it is closed. */
    RandomAccessFile open() throws IOException {
        if (!isPacked()) {
            return new RandomAccessFile(path.toFile(), "r");
        }
        Path plain = Files.createTempFile("las-tail", ".log");
        try {
            try (InputStream in = stream();
                    OutputStream out = new FileOutputStream(plain.toFile())) {
                in.transferTo(out);
            } catch (Packing.DamagedException e) {
                // What could be unpacked is still worth reading.
            }
            return new RandomAccessFile(plain.toFile(), "r");
        } finally {
            Files.delete(plain);
        }
    }

    private InputStream stream() throws IOException {
        InputStream in = new FileInputStream(path.toFile());
        try {
            Optional<Packing> packing = Packing.ofName(path.toString());
            return packing.isPresent() ? packing.get().unpack(new BufferedInputStream(in)) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private boolean isPacked() {
        return Packing.ofName(path.toString()).isPresent();
    }
}
