package org.airguide.api.delivery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.airguide.api.bearer.Flow;
import org.jspecify.annotations.Nullable;

/** A session to receive, with what other signalling has said about it. */
public final class SessionRequest {
  private final Session session;
  private final boolean hasFileTable;
  private final List<FileEntry> files;

  private SessionRequest(Session session, boolean hasFileTable, List<FileEntry> files) {
    this.session = session;
    this.hasFileTable = hasFileTable;
    this.files = Collections.unmodifiableList(new ArrayList<>(files));
  }

  /** A FLUTE session, whose objects wait for its FDT. */
  public static SessionRequest flute(Session session) {
    return new SessionRequest(session, true, Collections.emptyList());
  }

  /**
   * A plain ALC session, whose objects are delivered as soon as they are whole.
   *
   * @param files descriptions that stand in for an FDT; other objects need EXT_FTI
   */
  public static SessionRequest alc(Session session, List<FileEntry> files) {
    return new SessionRequest(session, false, files);
  }

  /**
   * Reads {@code udp://[source@]group:port} as every session on that flow. With {@code ?alc} at its
   * end, they have no file table.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static SessionRequest parse(String url) {
    String flow = url.trim().replaceFirst("(?i)\\?alc$", "");
    return new SessionRequest(
        Session.anyOn(Flow.parse(flow)), flow.equals(url.trim()), Collections.emptyList());
  }

  public Session session() {
    return session;
  }

  public boolean hasFileTable() {
    return hasFileTable;
  }

  public List<FileEntry> files() {
    return files;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof SessionRequest)) {
      return false;
    }
    SessionRequest that = (SessionRequest) other;
    return session.equals(that.session)
        && hasFileTable == that.hasFileTable
        && files.equals(that.files);
  }

  @Override
  public int hashCode() {
    return Objects.hash(session, hasFileTable, files);
  }
}
