package org.airguide.api.interactivity;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A message, call or visit for the application to make. Ask the viewer first: it may cost money.
 */
@ProviderType
public interface Dispatch {
  /**
   * All of it, as an {@code sms}, {@code mailto}, {@code tel}, {@code sip(s)} or {@code http(s)}
   * URI.
   */
  String uri();

  /** Numbers or addresses, or a web link's host. */
  List<String> recipients();

  /** For e-mail. No value holds a line end. */
  List<String> copies();

  List<String> blindCopies();

  String subject();

  String body();

  /** Whether it tells the user's or the device's id. */
  boolean identifies();
}
