package org.airguide.atsc3.signalling;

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
import org.airguide.atsc3.signature.SignedContent;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/** One datagram of low level signalling (A/331 6.2), or of several tables signed as one (6.7). */
public final class LlsDatagram {
  public static final Flow FLOW = LinkMap.LLS;
  public static final int SLT = 1;
  public static final int SYSTEM_TIME = 3;
  public static final int AEAT = 4;
  public static final int CERTIFICATION_DATA = 6;

  private static final int LAST_XML = CERTIFICATION_DATA;
  private static final int SIGNED = 0xFE;
  private static final int USER_DEFINED = 0xFF;
  private static final int MAX_INFLATED = 1 << 19;

  public final byte[] datagram;
  public final int group;
  public final List<Table> tables = new ArrayList<>();

  /** Its signature with what that covers, if it is a SignedMultiTable. */
  public Optional<SignedContent> signed = Optional.empty();

  /** A table, still compressed. */
  public static final class Table {
    public final int id;
    public final int version;
    public final byte[] bytes;

    Table(int id, int version, byte[] bytes) {
      this.id = id;
      this.version = version;
      this.bytes = bytes;
    }

    public boolean isXml() {
      return (id >= SLT && id <= LAST_XML) || id == USER_DEFINED;
    }

    public XmlElement xml() throws MalformedException {
      byte[] document = inflated();
      try {
        return new XmlReader().document(document);
      } catch (MalformedException e) {
        throw faulty(e);
      }
    }

    public byte[] inflated() throws MalformedException {
      try (InputStream in = Compression.GZIP.inflate(new ByteArrayInputStream(bytes))) {
        return BoundedStreams.readAll(BoundedStreams.limited(in, MAX_INFLATED, "a table"));
      } catch (IOException e) {
        throw faulty(e);
      }
    }

    private MalformedException faulty(IOException cause) {
      return new MalformedException("table " + id + ": " + cause.getMessage(), cause);
    }
  }

  public LlsDatagram(byte[] datagram) throws MalformedException {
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
  public static boolean looksLikeLls(byte[] bytes) {
    int start = bytes.length > 0 && bytes[0] == (byte) SIGNED ? 9 : 4;
    return bytes.length > start + 3
        && Compression.isGzip(Arrays.copyOfRange(bytes, start, start + 3));
  }

  public static boolean mayListServices(ByteBuffer datagram) {
    return mayHold(datagram, SLT);
  }

  static boolean mayHold(ByteBuffer datagram, int table) {
    int id = datagram.hasRemaining() ? datagram.get(datagram.position()) & 0xFF : 0;
    return id == table || id == SIGNED;
  }

  /** The datagram of one table, in the only group. */
  public static ByteBuffer write(int id, long version, XmlElement table) {
    return write(id, version, XmlWriter.document(table));
  }

  public static ByteBuffer write(int id, long version, byte[] document) {
    return new ByteWriter()
        .u8(id)
        .u16(0)
        .u8((int) (version & 0xFF))
        .bytes(Compression.GZIP.compress(document))
        .buffer();
  }
}
