package org.airguide.analyser;

import java.util.Optional;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.SiDescriptor;

/** The kinds of network whose repetition rates differ. */
public enum DeliverySystem {
  SATELLITE,
  CABLE,
  TERRESTRIAL;

  private static final int EXTENSION = 0x7F;

  /** What a descriptor of the NIT says, if it is a delivery system's (EN 300 468 6.2.13, 6.4.6). */
  static Optional<DeliverySystem> of(SiDescriptor descriptor) throws MalformedException {
    switch (descriptor.tag == EXTENSION
        ? EXTENSION << 8 | descriptor.body().u8()
        : descriptor.tag) {
      case 0x43:
      case 0x79:
        return Optional.of(SATELLITE);
      case 0x44:
      case 0x7F0D:
      case 0x7F16:
        return Optional.of(CABLE);
      case 0x5A:
      case 0x7F04:
        return Optional.of(TERRESTRIAL);
      default:
        return Optional.empty();
    }
  }

  static boolean mayBeTerrestrial(Optional<DeliverySystem> system) {
    return system.orElse(TERRESTRIAL) == TERRESTRIAL;
  }
}
