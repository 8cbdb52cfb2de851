package org.airguide.api.model;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.osgi.annotation.versioning.ProviderType;

/** One media section of a session description. */
@ProviderType
public interface MediaStream {
  /** Such as {@code video}, {@code audio} or {@code application}. */
  String media();

  /** Such as {@code RTP/AVP} or {@code FLUTE/UDP}. */
  String protocol();

  /** Its source, address and port, unless the description gives no numeric address. */
  Optional<Flow> flow();

  /** Its ALC session, if it is one. */
  Optional<Session> session();

  /** The media type of each payload format, such as {@code video/H264}. */
  List<String> codecs();

  List<String> languages();

  /** In kbit/s. */
  OptionalLong bandwidth();

  /** The values of an SDP attribute such as {@code fmtp}, its own or else the session's. */
  List<String> attribute(String name);
}
