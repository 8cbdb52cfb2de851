package org.airguide.notification;

import static java.util.Collections.emptySet;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.Notification;

/** How a message came. The steps of its way fill it in, before the message is made. */
final class Arrival {
  final Notification.Path path;
  final String source;
  String origin = "";

  /** The RF channel that an AEAT was signalled in, if that is known. */
  String channel = "";

  /** The services whose own channel it came on. */
  Set<String> services = emptySet();

  boolean verified;
  Optional<Instant> time = Optional.empty();

  /** Whether it is from a recording or a folder, whose addresses are not used unasked. */
  boolean recorded;

  /** These two are not stored. */
  Optional<Flow> flow = Optional.empty();

  Optional<WebAddress> server = Optional.empty();

  Arrival(Notification.Path path, String source) {
    this.path = path;
    this.source = source.length() > 1024 ? source.substring(0, 1024) : source;
  }

  /**
   * A URL in the message. It is trusted only on the host of a configured server that gave it.
   *
   * @throws IllegalArgumentException if it is no HTTP URL
   */
  WebAddress address(String url) {
    return server.isPresent() ? server.get().resolve(url) : WebAddress.fromAir(url);
  }
}
