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
import las.traces.read.Packing;

/** A log, or one of its rotated copies, as it was found on disk. */
record Generation(Path path, String inode, long modifiedMillis, long size) {
    static Optional<Generation> at(Path path) throws IOException {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
            return Optional.of(new Generation(
                    path,
                    String.valueOf(file.fileKey()),
                    file.lastModifiedTime().toMillis(),
                    file.size()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** The copies beside {@code log}, oldest first. */
    static List<Generation> rotatedFrom(Path log) throws IOException {
        List<Generation> copies = new ArrayList<>();
        for (Path copy : list(log)) {
            // While a copy is being packed, the plain file is still there and the packed one is cut short.
            Path plain = CopyNames.unpacked(copy);
            if (Files.isRegularFile(copy) && (plain.equals(copy) || !Files.exists(plain))) {
                at(copy).ifPresent(copies::add);
            }
        }
        copies.sort(Comparator.comparingLong(Generation::modifiedMillis));
        return copies;
    }

    /** The paths of those copies; none where the directory cannot be listed. */
    static List<Path> copiesOf(Path log) {
        try {
            return list(log);
        } catch (IOException e) {
            return List.of();
        }
    }

    private static List<Path> list(Path log) throws IOException {
        try {
            Path real = Files.exists(log) ? log.toRealPath() : log.toAbsolutePath();
            List<Path> copies = new ArrayList<>();
            try (DirectoryStream<Path> siblings =
                    Files.newDirectoryStream(real.getParent(), sibling -> CopyNames.isCopyOf(real, sibling))) {
                siblings.forEach(copies::add);
            }
            return copies;
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    /** Whether it holds what was read up to {@code mark}. */
    boolean holds(FileCheckpoint mark) throws IOException {
        if (!mark.startsAs(firstBytes())) {
            return false;
        }
        try (RandomAccessFile file = open()) {
            return mark.fits(file);
        }
    }

    /** Whether it is a copy that was made before the file of {@code mark} had grown that far. */
    boolean endsBefore(FileCheckpoint mark) throws IOException {
        return !isPacked() && size < mark.offset() && mark.startsAs(firstBytes());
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
