package org.airguide.api.notification;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/** The particulars of an emergency alert (ATSC A/331 6.5). */
@ProviderType
public interface Alert {
  /** The station that sent or forwarded it. */
  String issuer();

  /** Such as {@code public}, {@code restricted} or {@code private}. */
  String audience();

  /** From 0, a test, to 4, the most urgent. */
  OptionalInt priority();

  /** Whether a sleeping receiver was woken for it. */
  boolean wakesUp();

  /** The id of the alert that it updates. */
  Optional<String> updates();

  /** The event's code by its scheme, such as {@code SAME} and {@code TOR}. */
  Map<String, String> eventCodes();

  /** The areas by their type, such as {@code FIPS} or {@code polygon}. None means everywhere. */
  Map<String, List<String>> locations();

  /** The service that has live coverage, within {@link #liveStreams}. */
  OptionalInt liveService();

  /** The ids of the broadcast streams that carry that service. */
  List<Integer> liveStreams();

  Texts liveServiceNames();
}
