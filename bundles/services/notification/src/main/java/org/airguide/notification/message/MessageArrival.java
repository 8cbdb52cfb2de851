package org.airguide.notification.message;

import static java.util.Collections.emptySet;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.Notification;

/** How a message came. The steps of its way fill it in, before the message is made. */
public final class MessageArrival {
  public final Notification.Path path;
  final String source;
  public String origin = "";

  /** The RF channel that an AEAT was signalled in, if that is known. */
  public String channel = "";

  /** The services whose own channel it came on. */
  public Set<String> services = emptySet();

  public boolean verified;
  public Optional<Instant> time = Optional.empty();

  /** Whether it is from a recording or a folder, whose addresses are not used unasked. */
  public boolean recorded;

  /** These two are not stored. */
  public Optional<Flow> flow = Optional.empty();

  public Optional<WebAddress> server = Optional.empty();

  public MessageArrival(Notification.Path path, String source) {
    this.path = path;
    this.source = source.length() > 1024 ? source.substring(0, 1024) : source;
  }

  /**
   * A URL in the message. It is trusted only on the host of a configured server that gave it.
   *
   * @throws IllegalArgumentException if it is no HTTP URL
   */
  public WebAddress address(String url) {
    return server.isPresent() ? server.get().resolve(url) : WebAddress.fromAir(url);
  }
}
