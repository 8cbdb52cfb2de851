package org.airguide.ipdc.broadcast;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Receiver;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.lct.FdtSchema;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.SessionAddresses;

/** A container, as a file table describes it (TS 102 471 8.1.2, 8.1.3). */
public final class ListedContainer {
  private static final Pattern NUMBERED = Pattern.compile("(?s).*:(\\d{1,5})");
  private static final Pattern NAMED =
      Pattern.compile("(?is).*esg\\P{Alnum}?(?:3A)?cid\\P{Alnum}?(?:3A)?(\\d{1,5})");

  public final int id;
  public final ObjectAddress address;

  /** Names its session, or its folder. */
  public final String carrier;

  public final int fingerprint;

  /** What {@link CarouselRounds} knows it by. */
  final int object;

  /** Whether its description tells one content from another. */
  final boolean hasDigest;

  private final int versionBits;

  private ListedContainer(int id, ObjectAddress address, int versionBits) {
    this.id = id;
    this.address = address;
    this.versionBits = versionBits;
    carrier = carrierOf(address);
    object = CarouselRounds.fingerprint(address);
    Optional<String> md5 = address.entry().attribute("Content-MD5");
    hasDigest = md5.isPresent();
    fingerprint =
        Long.hashCode(
            KeyHash.of(
                carrier + " " + id + " " + address.entry().toi() + " " + md5.orElse("").trim()));
  }

  static String carrierOf(ObjectAddress address) {
    return address.session().map(SessionAddresses::nameOf).orElse(address.place());
  }

  /**
   * Empty for any other object. The example of 8.1.3.2 gives no type, so the usual name is enough.
   */
  public static Optional<ListedContainer> of(ObjectAddress address) {
    FileEntry entry = address.entry();
    boolean typed = FdtSchema.typeOf(entry).equals(EsgContainer.MEDIA_TYPE);
    Matcher name = (typed ? NUMBERED : NAMED).matcher(entry.location().orElse("").trim());
    int bits = (int) Math.min(FdtSchema.number(entry, "Version-ID-Length"), 62);
    int id =
        name.matches()
            ? Integer.parseInt(name.group(1))
            : typed && bits > 0 ? entry.toi().shiftRight(bits).intValue() : -1;
    return id >>> 16 == 0 ? Optional.of(new ListedContainer(id, address, bits)) : Optional.empty();
  }

  public boolean isInit() {
    return id == EsgContainer.INIT_ID;
  }

  /** Whether a split TOI shows it to be an earlier version of another. */
  boolean isSplitBefore(ListedContainer other) {
    return versionBits > 0
        && versionBits == other.versionBits
        && SerialNumbers.isAfter(other.toi().longValue(), toi().longValue(), versionBits);
  }

  /** Which of two versions in one table is the earlier. */
  boolean isBefore(ListedContainer other) {
    return versionBits > 0 ? isSplitBefore(other) : toi().compareTo(other.toi()) < 0;
  }

  void askAgain(Receiver receiver) {
    address.session().ifPresent(session -> receiver.askAgain(session, toi()));
  }

  private BigInteger toi() {
    return address.entry().toi();
  }
}
