package org.airguide.api.format;

import java.io.IOException;
import java.util.Set;
import org.airguide.api.model.Span;
import org.osgi.annotation.versioning.ProviderType;

/** The list of fragments that one version of a descriptor declares, while it is being read. */
@ProviderType
public interface FragmentDeclarations {
  /** What a descriptor says of one fragment. */
  final class Line {
    private final String id;
    private final long version;
    private final Span validity;
    private final int operation;
    private final Set<String> providers;
    private final boolean wanted;

    public Line(
        String id,
        long version,
        Span validity,
        int operation,
        Set<String> providers,
        boolean wanted) {
      this.id = id;
      this.version = version;
      this.validity = validity;
      this.operation = operation;
      this.providers = providers;
      this.wanted = wanted;
    }

    public String id() {
      return id;
    }

    public long version() {
      return version;
    }

    public Span validity() {
      return validity;
    }

    /** The format's number for what to do with it, or -1. */
    public int operation() {
      return operation;
    }

    /** The ids of the operators that it is for and, for a purchase channel, their other codes. */
    public Set<String> providers() {
      return providers;
    }

    /** Whether this receiver takes it, so that the guide is incomplete without it. */
    public boolean isWanted() {
      return wanted;
    }
  }

  /**
   * Whether this version is no older than the one in force. An older one is to be applied only if
   * the newer has left the air.
   */
  boolean accepts(long version) throws IOException;

  /** Adds a line, with the caller's number for the unit that carries the fragment. */
  void add(Line line, int unit) throws IOException;

  /**
   * Puts the list in force, and removes the fragments that no descriptor declares any longer.
   *
   * @param carrier names the session that the descriptor came in
   * @return the units with a wanted fragment that is still missing
   */
  Set<Integer> finish(long version, String carrier) throws IOException;
}
