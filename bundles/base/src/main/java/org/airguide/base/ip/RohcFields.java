package org.airguide.base.ip;

import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** The header fields that change within a flow, as ROHC's UDP profile sends them. */
final class RohcFields {
  /** Starts the message of a refusal whose cause is no damage. */
  static final String UNSUPPORTED = "it uses ";

  private static final int DF = 0x80;
  private static final int RND = 0x40;
  private static final int NBO = 0x20;

  /** The IP-ID is constant (RFC 3843 3.3). The rohc library sets this in the UDP profile too. */
  private static final int SID = 0x10;

  /** False until a dynamic chain has been read. */
  boolean known;

  /** Whether compressed headers are followed by a UDP checksum. Only a chain changes that. */
  boolean checksummed;

  int typeOfService;
  int timeToLive;
  int identification;
  int checksum;
  int sequenceNumber;

  /** The CRC of the compressed header that was read last. */
  int crc;

  private int flags;
  private int snBits;
  private int snWidth;
  private int idBits;
  private int idWidth;

  boolean dontFragment() {
    return (flags & DF) != 0;
  }

  void set(RohcFields other) {
    known = other.known;
    checksummed = other.checksummed;
    typeOfService = other.typeOfService;
    timeToLive = other.timeToLive;
    identification = other.identification;
    checksum = other.checksum;
    sequenceNumber = other.sequenceNumber;
    flags = other.flags;
  }

  boolean isSameChain(RohcFields other) {
    return known == other.known
        && typeOfService == other.typeOfService
        && timeToLive == other.timeToLive
        && identification == other.identification
        && checksum == other.checksum
        && sequenceNumber == other.sequenceNumber
        && flags == other.flags;
  }

  /** Reads a dynamic chain (RFC 3095 5.7.7.3 to 5.7.7.5, 5.11.1). */
  void readChain(ByteReader in, boolean v6) throws MalformedException {
    typeOfService = in.u8();
    timeToLive = in.u8();
    identification = v6 ? 0 : in.u16();
    flags = v6 ? 0 : in.u8();
    readEmptyList(in);
    checksum = in.u16();
    sequenceNumber = in.u16();
    checksummed = checksum != 0;
    known = true;
  }

  /** Assumes that the packets which changed the flag RND were lost. */
  void invertRandomFlag() {
    flags ^= RND;
  }

  /**
   * Reads a UO-0, UO-1 or UOR-2 header (RFC 3095 5.7, 5.11.3), with these fields as the reference.
   *
   * @param type its first octet
   * @param step the least that the sequence number has grown by
   * @param wraps how often the bits of it that are sent have wrapped around
   */
  void readHeader(int type, ByteReader in, boolean v6, int step, int wraps)
      throws MalformedException {
    idBits = 0;
    idWidth = 0;
    snWidth = 5;
    if (type < 0x80) {
      snBits = type >> 3;
      snWidth = 4;
      crc = type & 7;
    } else if (type < 0xC0) {
      int second = in.u8();
      idBits = type & 0x3F;
      idWidth = 6;
      snBits = second >> 3;
      crc = second & 7;
    } else {
      int second = in.u8();
      snBits = type & 0x1F;
      crc = second & 0x7F;
      if (second >= 0x80) {
        readExtension(in);
      }
    }
    int offset = inCountingOrder(identification) - sequenceNumber;
    sequenceNumber = (decode(sequenceNumber + step, snBits, snWidth) + (wraps << snWidth)) & 0xFFFF;
    if (!v6 && (flags & RND) != 0) {
      identification = in.u16();
    } else if (!v6 && (flags & SID) == 0) {
      identification = inCountingOrder((sequenceNumber + decode(offset, idBits, idWidth)) & 0xFFFF);
    }
    checksum = checksummed ? in.u16() : 0;
  }

  /** RFC 3095 5.11.4. The bits of an extension are the less significant ones (4.5.7). */
  private void readExtension(ByteReader in) throws MalformedException {
    int first = in.u8();
    if (first >= 0xC0) {
      readExtension3(first, in);
      return;
    }
    snBits = snBits << 3 | (first >> 3 & 7);
    snWidth += 3;
    if (first >= 0x80) {
      // The eleven bits before these eight are for an outer IP header.
      idBits = in.u16() & 0xFF;
      idWidth = 8;
    } else if (first >= 0x40) {
      idBits = (first & 7) << 8 | in.u8();
      idWidth = 11;
    } else {
      idBits = first & 7;
      idWidth = 3;
    }
  }

  private void readExtension3(int first, ByteReader in) throws MalformedException {
    int ip = 0;
    if ((first & 2) != 0) {
      ip = in.u8();
      flags = (flags & SID) | (ip << 2 & DF) | (ip << 3 & NBO) | (ip << 5 & RND);
    }
    if ((first & 0x20) != 0) {
      snBits = snBits << 8 | in.u8();
      snWidth += 8;
    }
    typeOfService = (ip & 0x80) != 0 ? in.u8() : typeOfService;
    timeToLive = (ip & 0x40) != 0 ? in.u8() : timeToLive;
    if ((first & 1) != 0 || ((ip & 0x10) != 0 && in.u8() != IpReader.UDP)) {
      throw new MalformedException(UNSUPPORTED + "more than one IP header and UDP");
    }
    if ((ip & 8) != 0 && in.u8() >= 0x80) {
      readEmptyList(in);
    }
    if ((first & 4) != 0) {
      idBits = in.u16();
      idWidth = 16;
    }
  }

  /** Reads a list of extension headers in the generic scheme (RFC 3095 5.8.6.1). */
  private static void readEmptyList(ByteReader in) throws MalformedException {
    int first = in.u8();
    if ((first & 0xCF) != 0) {
      throw new MalformedException(UNSUPPORTED + "IP extension headers");
    }
    in.skip(first >> 5);
  }

  /** RFC 3095 4.5.5. */
  private int inCountingOrder(int id) {
    return (flags & NBO) != 0 ? id : Character.reverseBytes((char) id);
  }

  /** The first value from {@code least} on that ends in these bits (RFC 3095 4.5.1). */
  private static int decode(int least, int bits, int width) {
    return least + ((bits - least) & ((1 << width) - 1));
  }
}
