package org.airguide.api.model;

import java.util.OptionalInt;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/** Where a service of DVB or ATSC 1.0 is: what a player needs to tune to it. */
@ProviderType
public interface TransportStreamService {
  /** How its multiplex is sent. */
  enum DeliverySystem {
    UNKNOWN,
    DVB_T,
    DVB_T2,
    DVB_C,
    DVB_S,
    DVB_S2,
    ATSC,
    ATSC_CABLE
  }

  /** The first of DVB's triplet. ATSC has none. */
  OptionalInt originalNetworkId();

  int transportStreamId();

  /** DVB's service id, which is the program number in the PAT. */
  int serviceId();

  DeliverySystem deliverySystem();

  /** In hertz: where the receiver has heard it, or else where the network says that it is. */
  OptionalLong frequency();

  /**
   * The NIT's delivery system descriptors as they were sent, with their tags and lengths. They have
   * the rest, such as a satellite's position, the symbol rate or the PLP.
   */
  byte[] deliverySystemDescriptors();
}
