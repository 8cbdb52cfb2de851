package org.airguide.api.notification;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/** The particulars of an emergency alert (ATSC A/331 6.5, OASIS CAP 1.2). */
@ProviderType
public interface Alert {
  /**
   * Whether it is real (CAP 3.2.1). SAME's codes for tests and demonstrations give {@code TEST}.
   */
  enum Status {
    ACTUAL,
    TEST,
    EXERCISE,
    SYSTEM,
    DRAFT
  }

  Status status();

  /** The station that sent or forwarded it, or the authority that wrote it. */
  String issuer();

  /** Such as {@code public}, {@code restricted} or {@code private}. */
  String audience();

  /** From 0, the least urgent, to 4. It is empty if there is none, or a reserved one. */
  OptionalInt priority();

  /** CAP's severity in lower case, such as {@code extreme}. */
  Optional<String> severity();

  /** Whether a sleeping receiver was woken for it. */
  boolean wakesUp();

  /** The id of the alert that it updates. */
  Optional<String> updates();

  /** The ids of all the alerts that it updates, of which CAP may name several. */
  List<String> references();

  /** The event's code by its scheme, such as {@code SAME} and {@code TOR}. */
  Map<String, String> eventCodes();

  /** The areas by their type, such as {@code FIPS} or {@code polygon}. None means everywhere. */
  Map<String, List<String>> locations();

  /** The areas in words, where the sender gives them. */
  Texts areaNames();

  /** The service that has live coverage, within {@link #liveStreams}. */
  OptionalInt liveService();

  /** The ids of the broadcast streams that carry that service. */
  List<Integer> liveStreams();

  Texts liveServiceNames();
}
