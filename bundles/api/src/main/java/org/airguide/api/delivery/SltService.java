package org.airguide.api.delivery;

import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.model.Element;
import org.osgi.annotation.versioning.ProviderType;

/** A service as an ATSC 3.0 service list table (SLT) has it: what a player needs to tune to it. */
@ProviderType
public interface SltService {
  /** How a service's own signalling, and its media, are sent. */
  enum Protocol {
    ROUTE,
    MMTP,
    OTHER
  }

  /** The id of the broadcast stream. One that is bonded of several channels has an id for each. */
  List<Integer> bsids();

  /** Its id within the broadcast area. */
  int serviceId();

  /** What joins it to a service of the guide. */
  Optional<String> globalId();

  /** Such as {@code 7.1}. */
  Optional<String> channel();

  /** Whether it is for tests or a proprietary use, and not for viewers. */
  boolean isHidden();

  /** Whether something that is needed to present it is encrypted. */
  boolean isProtected();

  Protocol protocol();

  /**
   * Where its service layer signalling is broadcast, unless that is only on broadband. The source
   * is left open, since real packets come from others than the list names.
   */
  Optional<Flow> signalling();

  /** Its {@code Service} element, for the rest, such as that source. */
  Element element();
}
