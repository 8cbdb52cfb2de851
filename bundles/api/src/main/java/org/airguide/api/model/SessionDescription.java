package org.airguide.api.model;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Says where streams are sent, or how their delivery is repaired and reported. */
@ProviderType
public interface SessionDescription extends Fragment {
  /** Its syntax. */
  enum Type {
    /** RFC 4566. */
    SDP,
    /** An MBMS user service description. Its {@link #references} are further descriptions. */
    USD,
    /** An associated delivery procedure. */
    ADP
  }

  Type type();

  String text();

  List<MediaStream> streams();

  /** When the session is on. */
  List<Span> times();
}
