package org.airguide.ipdc.broadcast;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Session;
import org.airguide.base.lct.FdtSchema;

/** The latest session descriptions heard as files, which may come before what names them. */
public final class UnclaimedSdpFiles {
  public static final int MAX_FILE = 64 * 1024;

  private static final int MAX_BYTES = 256 * 1024;

  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private long bytes;

  public static boolean isDescription(FileEntry entry) {
    return FdtSchema.typeOf(entry).matches("application/sdp|.*associated-?procedure.*")
        || entry.location().orElse("").matches("(?s).*\\.(sdp|adp)");
  }

  /** A file from a folder has no session, and is known by its last name alone. */
  public void put(Optional<Session> session, String uri, byte[] file) {
    String key = session.map(known -> keyOf(known, uri)).orElse(lastName(uri));
    drop(key);
    files.put(key, file);
    bytes += sizeOf(key, file);
    while (bytes > MAX_BYTES) {
      drop(files.keySet().iterator().next());
    }
  }

  Optional<byte[]> get(Session session, String uri) {
    return Optional.ofNullable(files.getOrDefault(keyOf(session, uri), files.get(lastName(uri))));
  }

  static String lastName(String uri) {
    return uri.substring(uri.lastIndexOf('/') + 1);
  }

  private void drop(String key) {
    byte[] old = files.remove(key);
    bytes -= old == null ? 0 : sizeOf(key, old);
  }

  private static long sizeOf(String key, byte[] file) {
    return 128 + 2L * key.length() + file.length;
  }

  private static String keyOf(Session session, String uri) {
    return session.flow().fromAnySource() + " " + uri;
  }
}
