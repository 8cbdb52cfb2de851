package org.airguide.tables.dvb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.airguide.api.model.TransportStreamService.DeliverySystem;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.SiDescriptor;

/**
 * What the NIT says of one service.
 *
 * <pre>
 * bytes: hidden:1, channel number:15 | length:8, default authority | delivery system descriptors
 * </pre>
 */
final class NetworkEntry {
  private static final int SATELLITE = 0x43;
  private static final int CABLE = 0x44;
  private static final int TERRESTRIAL = 0x5A;
  private static final int PRIVATE_DATA_SPECIFIER = 0x5F;
  private static final int SATELLITE_S2 = 0x79;
  private static final int EXTENSION = 0x7F;
  private static final int T2 = 0x04;
  private static final int CHANNEL_NUMBERS = 0x83;
  private static final int CHANNEL_LISTS = 0x87;
  private static final long NORDIG = 0x29;
  private static final int HIDDEN = 0x8000;

  final byte[] bytes;
  final int number;
  final boolean isVisible;
  final String authority;
  final byte[] delivery;
  DeliverySystem system = DeliverySystem.UNKNOWN;

  /** In hertz, or 0. */
  long frequency;

  NetworkEntry(byte[] bytes) throws MalformedException {
    this.bytes = bytes;
    ByteReader in = new ByteReader(bytes);
    int channel = in.u16();
    number = channel & ~HIDDEN;
    isVisible = (channel & HIDDEN) == 0;
    authority = authorityIn(in.slice(in.u8()));
    delivery = in.bytes(in.remaining());
    for (SiDescriptor descriptor : SiDescriptor.all(new ByteReader(delivery))) {
      readDelivery(descriptor.tag, descriptor.body());
    }
  }

  /** For a service that no NIT has listed. */
  static NetworkEntry none() throws MalformedException {
    return new NetworkEntry(new byte[3]);
  }

  /**
   * Picks one service's part.
   *
   * @param network the descriptors of the first loop
   * @param stream those of its transport stream
   */
  static NetworkEntry of(int service, List<SiDescriptor> network, List<SiDescriptor> stream)
      throws MalformedException {
    String authority = "";
    for (SiDescriptor descriptor : network) {
      authority =
          descriptor.tag == DvbService.DEFAULT_AUTHORITY
              ? authorityIn(descriptor.body())
              : authority;
    }
    int channel = 0;
    long specifier = 0;
    ByteWriter delivery = new ByteWriter();
    for (SiDescriptor descriptor : stream) {
      ByteReader in = descriptor.body();
      int tag = descriptor.tag;
      if (tag == PRIVATE_DATA_SPECIFIER) {
        specifier = in.u32();
      } else if (tag == DvbService.DEFAULT_AUTHORITY) {
        authority = authorityIn(in);
      } else if (tag == CHANNEL_NUMBERS && channel == 0 && numbersChannels(specifier)) {
        channel = channelIn(in, service, specifier == NORDIG ? 0x3FFF : 0x3FF);
      } else if (tag == CHANNEL_LISTS && specifier == NORDIG) {
        channel = firstListed(in, service, channel);
      } else if (tag == SATELLITE
          || tag == CABLE
          || tag == TERRESTRIAL
          || tag == SATELLITE_S2
          || (tag == EXTENSION && in.remaining() > 0 && in.u8() == T2)) {
        descriptor.writeTo(delivery);
      }
    }
    ByteWriter out =
        new ByteWriter().u16(channel).u8(authority.length()).bytes(authority.getBytes(US_ASCII));
    return new NetworkEntry(out.bytes(delivery.toByteArray()).toByteArray());
  }

  /** TS 102 323 6.3.3. */
  static String authorityIn(ByteReader in) throws MalformedException {
    return new String(in.bytes(in.remaining()), ISO_8859_1)
        .toLowerCase(Locale.ROOT)
        .replaceAll("^crid://|[^!-~]", "");
  }

  /**
   * Those under which 0x83 has channel numbers: Singapore's, EACEM's, NorDig's, New Zealand's, the
   * DTG's and Australia's. Many networks send EACEM's descriptor with no specifier.
   */
  private static boolean numbersChannels(long specifier) {
    return Arrays.asList(0L, 0x19L, 0x28L, NORDIG, 0x37L, 0x233AL).contains(specifier)
        || specifier >> 4 == 0x320;
  }

  private static int channelIn(ByteReader in, int service, int mask) throws MalformedException {
    while (in.remaining() >= 4) {
      int id = in.u16();
      int bits = in.u16();
      if (id == service) {
        return (~bits & HIDDEN) | (bits & mask);
      }
    }
    return 0;
  }

  /** NorDig's second version has a list for each region, and outranks its first. */
  private static int firstListed(ByteReader in, int service, int otherwise)
      throws MalformedException {
    int channel = 0;
    while (channel == 0 && in.remaining() > 0) {
      in.skip(1);
      in.skip(in.u8() + 3L);
      channel = channelIn(in.slice(in.u8()), service, 0x3FF);
    }
    return channel != 0 ? channel : otherwise;
  }

  private void readDelivery(int tag, ByteReader in) throws MalformedException {
    if (tag == SATELLITE) {
      frequency = decimal(in.u32()) * 10_000;
      in.skip(2);
      system = (in.u8() & 4) != 0 ? DeliverySystem.DVB_S2 : DeliverySystem.DVB_S;
    } else if (tag == CABLE) {
      frequency = decimal(in.u32()) * 100;
      system = DeliverySystem.DVB_C;
    } else if (tag == TERRESTRIAL && system != DeliverySystem.DVB_T2) {
      frequency = centre(in);
      system = DeliverySystem.DVB_T;
    } else if (tag == EXTENSION) {
      system = DeliverySystem.DVB_T2;
      in.skip(4);
      // The first cell's, where it names any.
      if (in.remaining() >= 8) {
        boolean timeFrequencySlicing = (in.u16() & 1) != 0;
        in.skip(timeFrequencySlicing ? 3 : 2);
        frequency = centre(in);
      }
    }
  }

  /** A network with many transmitters sends all ones. */
  private static long centre(ByteReader in) throws MalformedException {
    long tens = in.u32();
    return tens == 0xFFFFFFFFL ? 0 : tens * 10;
  }

  private static long decimal(long bcd) {
    String digits = Long.toHexString(bcd);
    return digits.matches("\\d+") ? Long.parseLong(digits) : 0;
  }
}
