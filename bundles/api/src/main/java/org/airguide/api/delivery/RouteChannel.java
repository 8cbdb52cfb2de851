package org.airguide.api.delivery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What signalling says of one LCT channel of a ROUTE session (RFC 9223 3). It is immutable. */
public final class RouteChannel {
  /** How an object is wrapped (RFC 9223 4). A signature shows in a package's own headers. */
  public enum Mode {
    FILE,
    ENTITY,
    PACKAGE
  }

  /** One source object of each super-object that a repair flow protects (RFC 9223 5.7). */
  public static final class Protected {
    private final Session session;
    private final long factor;
    private final long offset;
    private final long symbols;

    /**
     * Names the object whose TOI is {@code factor} times the repair TOI, plus {@code offset}.
     *
     * @param symbols the size of its FEC transport object, or 0 if that is not said
     */
    public Protected(Session session, long factor, long offset, long symbols) {
      this.session = session;
      this.factor = factor;
      this.offset = offset;
      this.symbols = symbols;
    }

    public Session session() {
      return session;
    }

    public long factor() {
      return factor;
    }

    public long offset() {
      return offset;
    }

    public long symbols() {
      return symbols;
    }
  }

  private final Session session;

  // Each is set only on a fresh copy, before that is handed out.
  private byte[] fileTable = new byte[0];
  private Map<Integer, Mode> modes = Collections.emptyMap();
  private byte[] repairOti = new byte[0];
  private List<Protected> protects = Collections.emptyList();

  /** A channel of which nothing more is said. */
  public RouteChannel(Session session) {
    this.session = session;
  }

  /** Adds an Extended FDT Instance, as XML, which may have a file template. */
  public RouteChannel withFileTable(byte[] xml) {
    RouteChannel copy = copy();
    copy.fileTable = xml.clone();
    return copy;
  }

  /** Gives a codepoint of 128 or more its meaning. */
  public RouteChannel withMode(int codepoint, Mode mode) {
    RouteChannel copy = copy();
    copy.modes = new HashMap<>(modes);
    copy.modes.put(codepoint, mode);
    return copy;
  }

  /**
   * Makes it a repair flow.
   *
   * @param oti RaptorQ's 12 bytes (RFC 6330 3.3), or none if the packets have EXT_FTI
   * @param sources in the order of the super-object
   */
  public RouteChannel withRepair(byte[] oti, List<Protected> sources) {
    RouteChannel copy = copy();
    copy.repairOti = oti.clone();
    copy.protects = Collections.unmodifiableList(new ArrayList<>(sources));
    return copy;
  }

  public Session session() {
    return session;
  }

  /** Empty if the table travels as TOI 0, or there is none. */
  public byte[] fileTable() {
    return fileTable.clone();
  }

  public Optional<Mode> mode(int codepoint) {
    return Optional.ofNullable(modes.get(codepoint));
  }

  public byte[] repairOti() {
    return repairOti.clone();
  }

  /** Empty unless it is a repair flow. */
  public List<Protected> protects() {
    return protects;
  }

  private RouteChannel copy() {
    RouteChannel copy = new RouteChannel(session);
    copy.fileTable = fileTable;
    copy.modes = modes;
    copy.repairOti = repairOti;
    copy.protects = protects;
    return copy;
  }
}
