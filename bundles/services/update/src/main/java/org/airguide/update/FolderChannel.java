package org.airguide.update;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.airguide.update.tuf.NotYetAvailableException;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.RoleMetadata;

/** A repository in a folder that may come and go, such as a USB stick's. */
final class FolderChannel implements UpdateChannel {
  private final Path folder;
  private final File timestamp;
  private long seen;

  FolderChannel(Path folder) {
    this.folder = folder;
    this.timestamp = folder.resolve(RoleMetadata.path(RoleMetadata.TIMESTAMP, 0)).toFile();
  }

  @Override
  public boolean hasNews() {
    long before = seen;
    seen = timestamp.lastModified() + timestamp.length();
    return seen != before;
  }

  @Override
  public boolean fetch(String path, Sink sink) throws IOException {
    if (!timestamp.exists()) {
      throw new NotYetAvailableException(path);
    }
    return RepositorySource.in(folder).fetch(path, sink);
  }

  @Override
  public String toString() {
    return folder.toString();
  }
}
