package org.airguide.cli.analysis;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.base.bytes.Digests;

/**
 * Saves objects below one folder. It follows no link, replaces nothing, and shows a file under its
 * name only once it is whole. A file that is there already with the same bytes counts as saved.
 */
final class OutputFolder {
  private final Path root;
  private final String partName =
      ".airguide-" + Long.toHexString(new Random().nextLong()) + ".part";

  OutputFolder(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      Files.createDirectories(root);
    }
    if (!Files.isWritable(root)) {
      throw new AccessDeniedException(root.toString());
    }
    this.root = root;
  }

  /** Saves an object, and gives its path from the folder. */
  Path save(ReceivedObject object) throws IOException {
    Path part = root.resolve(partName);
    try {
      MessageDigest digest = Digests.sha256();
      try (InputStream in = new DigestInputStream(object.open(), digest)) {
        Files.copy(in, part);
      }
      List<String> names = namesOf(object.address());
      Path folder = root;
      for (String name : names.subList(0, names.size() - 1)) {
        folder = enter(folder, name);
      }
      return root.relativize(place(part, digest.digest(), folder, names.get(names.size() - 1)));
    } finally {
      Files.deleteIfExists(part);
    }
  }

  private static List<String> namesOf(ObjectAddress address) {
    List<String> names = SafeFileName.of(address.entry().location().orElse(""));
    if (!names.isEmpty()) {
      return names;
    }
    long tsi = address.session().map(session -> session.tsi().orElse(0)).orElse(0L);
    return Arrays.asList("tsi-" + tsi, "toi-" + address.entry().toi());
  }

  private static Path enter(Path parent, String name) throws IOException {
    for (int attempt = 1; ; attempt++) {
      Path folder = resolve(parent, attempt == 1 ? name : name + "~" + attempt);
      try {
        return Files.createDirectory(folder);
      } catch (FileAlreadyExistsException taken) {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
          return folder;
        }
      }
    }
  }

  /** A mark made from the content finds a free name in one step, and the same one in every run. */
  private static Path place(Path part, byte[] digest, Path folder, String name) throws IOException {
    String hex = String.format(Locale.ROOT, "%064x", new BigInteger(1, digest));
    for (String candidate :
        Arrays.asList(
            name, SafeFileName.marked(name, hex.substring(0, 8)), SafeFileName.marked(name, hex))) {
      Path file = resolve(folder, candidate);
      if (claim(part, file) || holds(file, Files.size(part), digest)) {
        return file;
      }
    }
    throw new FileAlreadyExistsException(resolve(folder, name).toString());
  }

  /** A link fails if the name is taken, even by another process at that instant. A move may not. */
  private static boolean claim(Path part, Path file) throws IOException {
    try {
      Files.createLink(file, part);
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    } catch (FileSystemException | UnsupportedOperationException noLinksOnFat) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        return false;
      }
      Files.copy(part, file);
      return true;
    }
  }

  private static boolean holds(Path file, long length, byte[] digest) throws IOException {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        || !Files.isReadable(file)
        || Files.size(file) != length) {
      return false;
    }
    MessageDigest existing = Digests.sha256();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[8192];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        existing.update(buffer, 0, count);
      }
    }
    return Arrays.equals(existing.digest(), digest);
  }

  private static Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (InvalidPathException localeIsNotUtf8) {
      return folder.resolve(name.replaceAll("[^\\x20-\\x7E]", "_"));
    }
  }
}
