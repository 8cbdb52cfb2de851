package org.airguide.mqtt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The file descriptors of this process. */
final class OpenFileCount {
  private OpenFileCount() {}

  /** The guide store's pool opens a second reader whenever two questions first meet. */
  static long countBesideTheStore() throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      return open.filter(descriptor -> !isOfTheStore(descriptor)).count();
    }
  }

  private static boolean isOfTheStore(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().contains("/guide.db");
    } catch (IOException closedSince) {
      return false;
    }
  }
}
