package org.airguide.receiver;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.StringJoiner;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.finding.Findings;
import org.airguide.base.text.UntrustedText;

/** A file that stands for an object received earlier. It is handed over as it is on disk. */
final class FileObject implements ReceivedObject {
  private final Path file;
  private final ObjectAddress address;
  private final long length;

  private FileObject(Path folder, Path file, long length) {
    StringJoiner name = new StringJoiner("/");
    folder.relativize(file).forEach(part -> name.add(part.toString()));
    this.file = file;
    this.address = ObjectAddress.inFolder(folder.toString(), name.toString());
    this.length = length;
  }

  /** One file, in the folder that it lies in. */
  static FileObject of(Path file) throws IOException {
    Path absolute = absolute(file);
    return new FileObject(requireNonNull(absolute.getParent()), absolute, Files.size(absolute));
  }

  /** The files under a folder, by name. One that cannot be reached is a finding. */
  static List<FileObject> under(Path folder, Findings findings) throws IOException {
    Path root = absolute(folder);
    List<FileObject> objects = new ArrayList<>();
    Files.walkFileTree(
        root,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && Files.isReadable(file)) {
              objects.add(new FileObject(root, file, attributes.size()));
            } else {
              findings.report(
                  ReceiverFinding.UNREADABLE, file.toString(), "it is no readable file");
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException cause) throws IOException {
            if (file.equals(root)) {
              throw new IOException(folder + " cannot be read: " + cause, cause);
            }
            findings.report(ReceiverFinding.UNREADABLE, file.toString(), "it is skipped: " + cause);
            return FileVisitResult.CONTINUE;
          }
        });
    objects.sort(
        Comparator.comparing(object -> object.address.toString(), UntrustedText.CODE_POINT_ORDER));
    return objects;
  }

  Path path() {
    return file;
  }

  @Override
  public ObjectAddress address() {
    return address;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public InputStream open() throws IOException {
    return new BufferedInputStream(Files.newInputStream(file));
  }

  /** A ".." after a symbolic link cannot be removed by looking at the text. */
  private static Path absolute(Path path) throws IOException {
    Path tidy = path.toAbsolutePath().normalize();
    return Files.exists(tidy) && Files.isSameFile(tidy, path) ? tidy : path.toRealPath();
  }
}
