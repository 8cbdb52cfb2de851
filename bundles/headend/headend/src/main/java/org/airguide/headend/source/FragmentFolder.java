package org.airguide.headend.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.headend.FragmentGroup;

/**
 * A guide as a folder with one fragment in each {@code .xml} or {@code .sdp} file, at any depth.
 */
public final class FragmentFolder {
  private static final int MAX_FILE = 1 << 20;

  private FragmentFolder() {}

  /** Reads it. A session description's id is its path within the folder. */
  public static List<FragmentGroup> read(Path folder) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder.toRealPath())) {
      files = all.filter(Files::isRegularFile).sorted().collect(Collectors.toList());
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
    Map<String, byte[]> fragments = new LinkedHashMap<>();
    for (Path file : files) {
      String name =
          folder
              .toRealPath()
              .relativize(file)
              .toString()
              .replace(file.getFileSystem().getSeparator(), "/");
      if (isFragment(name)) {
        if (Files.size(file) > MAX_FILE) {
          throw new IOException(
              name + " is past the limit of " + MAX_FILE + " bytes for a fragment");
        }
        fragments.put(name, Files.readAllBytes(file));
      }
    }
    if (fragments.isEmpty()) {
      throw new IOException(folder + " holds no .xml or .sdp file");
    }
    return TimeGroups.of(fragments);
  }

  /** Whether a path within the folder is that of a fragment. Hidden files are not. */
  public static boolean isFragment(String name) {
    return name.matches("(?is).*\\.(xml|sdp)") && !name.matches("(?s)(.*/)?\\..*");
  }
}
