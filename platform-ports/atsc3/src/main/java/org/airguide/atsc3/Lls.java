package org.airguide.atsc3;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** One datagram of low level signalling (A/331 6.2), or of several tables signed as one (6.7). */
final class Lls {
  static final Flow FLOW = LinkMap.LLS;
  static final int SLT = 1;
  static final int SYSTEM_TIME = 3;
  static final int AEAT = 4;
  static final int CERTIFICATION_DATA = 6;

  private static final int LAST_XML = CERTIFICATION_DATA;
  private static final int SIGNED = 0xFE;
  private static final int USER_DEFINED = 0xFF;
  private static final int MAX_INFLATED = 1 << 19;

  final byte[] datagram;
  final int group;
  final List<Table> tables = new ArrayList<>();

  /** Its signature with what that covers, if it is a SignedMultiTable. */
  Optional<SignedContent> signed = Optional.empty();

  /** A table, still compressed. */
  static final class Table {
    final int id;
    final int version;
    final byte[] bytes;

    Table(int id, int version, byte[] bytes) {
      this.id = id;
      this.version = version;
      this.bytes = bytes;
    }

    boolean isXml() {
      return (id >= SLT && id <= LAST_XML) || id == USER_DEFINED;
    }

    XmlElement xml() throws MalformedException {
      byte[] document = inflated();
      try {
        return new XmlReader().document(document);
      } catch (MalformedException e) {
        throw faulty(e);
      }
    }

    byte[] inflated() throws MalformedException {
      try (InputStream in = Compression.GZIP.inflate(new ByteArrayInputStream(bytes))) {
        return Streams.readAll(Streams.limited(in, MAX_INFLATED, "a table"));
      } catch (IOException e) {
        throw faulty(e);
      }
    }

    private MalformedException faulty(IOException cause) {
      return new MalformedException("table " + id + ": " + cause.getMessage(), cause);
    }
  }

  Lls(byte[] datagram) throws MalformedException {
    this.datagram = datagram;
    ByteReader in = new ByteReader(datagram);
    int id = in.u8();
    group = in.u8();
    in.skip(1);
    int version = in.u8();
    if (id != SIGNED) {
      tables.add(new Table(id, version, in.bytes(in.remaining())));
      return;
    }
    int start = in.position();
    for (int count = in.u8(); count > 0; count--) {
      tables.add(new Table(in.u8(), in.u8(), in.bytes(in.u16())));
    }
    byte[] covered = Arrays.copyOfRange(datagram, start, in.position());
    signed = Optional.of(new SignedContent(covered, in.bytes(in.u16()), false));
  }

  /** Whether gzip starts where the first table would. */
  static boolean looksLikeLls(byte[] bytes) {
    int start = bytes.length > 0 && bytes[0] == (byte) SIGNED ? 9 : 4;
    return bytes.length > start + 3
        && Compression.isGzip(Arrays.copyOfRange(bytes, start, start + 3));
  }

  static boolean mayListServices(ByteBuffer datagram) {
    return mayHold(datagram, SLT);
  }

  static boolean mayHold(ByteBuffer datagram, int table) {
    int id = datagram.hasRemaining() ? datagram.get(datagram.position()) & 0xFF : 0;
    return id == table || id == SIGNED;
  }

  /** The datagram of one table, in the only group. */
  static ByteBuffer write(int id, long version, XmlElement table) {
    return write(id, version, XmlWriter.document(table));
  }

  static ByteBuffer write(int id, long version, byte[] document) {
    return new ByteWriter()
        .u8(id)
        .u16(0)
        .u8((int) (version & 0xFF))
        .bytes(Compression.GZIP.compress(document))
        .buffer();
  }
}
