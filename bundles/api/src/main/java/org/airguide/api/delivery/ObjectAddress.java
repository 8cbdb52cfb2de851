package org.airguide.api.delivery;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says which object is meant: where it comes from, and what its file table says of it. */
public final class ObjectAddress {
  private final @Nullable Session session;
  private final String folder;
  private final FileEntry entry;

  private ObjectAddress(@Nullable Session session, String folder, FileEntry entry) {
    this.session = session;
    this.folder = folder;
    this.entry = entry;
  }

  /** An object of a session. */
  public static ObjectAddress inSession(Session session, FileEntry entry) {
    return new ObjectAddress(session, "", entry);
  }

  /** A file in a folder of saved objects. Its TOI is 0, and its location is {@code name}. */
  public static ObjectAddress inFolder(String folder, String name) {
    return new ObjectAddress(
        null,
        folder,
        new FileEntry(BigInteger.ZERO, Collections.singletonMap("Content-Location", name)));
  }

  /** The session, with its real source and TSI. Empty for a file in a folder. */
  public Optional<Session> session() {
    return Optional.ofNullable(session);
  }

  /** The session's address and port, or the folder's absolute path. */
  public String place() {
    return session == null ? folder : session.flow().fromAnySource().toString();
  }

  public FileEntry entry() {
    return entry;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof ObjectAddress)) {
      return false;
    }
    ObjectAddress that = (ObjectAddress) other;
    return Objects.equals(session, that.session)
        && folder.equals(that.folder)
        && entry.equals(that.entry);
  }

  @Override
  public int hashCode() {
    return Objects.hash(session, folder, entry);
  }

  @Override
  public String toString() {
    return session == null ? entry.location().orElse(folder) : session + " " + entry;
  }
}
