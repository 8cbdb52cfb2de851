package org.airguide.flute;

import java.io.IOException;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Named files for what does not fit in memory. One receiver uses it, from two threads at once.
 *
 * @see FolderSpool
 */
@ConsumerType
public interface Spool {
  /** Whether its files will still be there after a restart, which makes checkpoints worthwhile. */
  boolean isDurable();

  /** The names of its files. */
  List<String> names() throws IOException;

  /** Writes anywhere in a file, which is created if it is absent. Holes should take no room. */
  void write(String name, long position, byte[] bytes, int offset, int length) throws IOException;

  /** Reads {@code length} bytes, or fewer if the file ends first, and tells how many. */
  int read(String name, long position, byte[] into, int offset, int length) throws IOException;

  /** Returns once what was written to a file would survive a power cut. */
  void sync(String name) throws IOException;

  /** Replaces a file's content. After a power cut it has the old or the new. */
  void replace(String name, byte[] content) throws IOException;

  /** Deletes a file, if it is there. */
  void delete(String name) throws IOException;
}
