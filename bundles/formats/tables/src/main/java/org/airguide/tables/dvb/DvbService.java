package org.airguide.tables.dvb;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.DvbText;
import org.airguide.base.si.SdtSection;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.tables.TableFinding;
import org.airguide.tables.TableService;

/**
 * One service, as its SDT and the NIT have it.
 *
 * <pre>
 * record: network:16, stream:16 | frequency heard on:48 | length:16, {@link NetworkEntry} |
 *         the SDT's entry, with no running status
 * </pre>
 */
final class DvbService extends TableService {
  static final int DEFAULT_AUTHORITY = 0x73;
  private static final int MULTILINGUAL_NAME = 0x5D;

  final long heardOn;
  final NetworkEntry network;
  final SdtSection.Entry entry;
  private final int originalNetwork;
  private final int transportStream;

  /** What its CRIDs begin with, or empty. */
  String authority;

  DvbService(FragmentRecord record) throws MalformedException {
    super(record);
    ByteReader in = new ByteReader(record.bytes());
    originalNetwork = in.u16();
    transportStream = in.u16();
    heardOn = in.unsigned(6);
    network = new NetworkEntry(in.bytes(in.u16()));
    // Its faults have been reported with its section.
    entry = new SdtSection.Entry(in, new ArrayList<>(0));
    authority = network.authority;
    addName("", entry.name);
    read(new ByteReader(descriptorsOf(entry)), this::take);
    if (names.isEmpty()) {
      names.put("", Integer.toString(entry.id));
    }
  }

  /** Takes the entry as {@link #bytesOf} gives it. */
  static DvbService of(
      String origin,
      long triplet,
      int characterTable,
      long heardOn,
      NetworkEntry network,
      byte[] entry)
      throws MalformedException {
    ByteWriter out = new ByteWriter().u32(triplet >> 16).unsigned(6, heardOn);
    byte[] bytes = out.u16(network.bytes.length).bytes(network.bytes).bytes(entry).toByteArray();
    return new DvbService(
        new FragmentRecord(
            new Key(origin, DvbSiFormat.urlOf(triplet)),
            0,
            Span.ALWAYS,
            false,
            characterTable,
            bytes));
  }

  /**
   * Of its two EIT flags one is kept, since they differ with the multiplex that carries the SDT.
   */
  static byte[] bytesOf(SdtSection.Entry entry) {
    byte[] descriptors = descriptorsOf(entry);
    boolean hasEvents =
        typeOf(entry.type) != Type.OTHER || entry.hasSchedule || entry.hasPresentFollowing;
    return new ByteWriter()
        .u16(entry.id)
        .u8(hasEvents ? 1 : 0)
        .u16((entry.isScrambled ? 0x1000 : 0) | descriptors.length)
        .bytes(descriptors)
        .toByteArray();
  }

  /** The entry of a service that is known only from its events. */
  static byte[] unnamed(int id) {
    return new ByteWriter().u16(id).u8(1).u16(0).toByteArray();
  }

  /** Table 89. */
  static Type typeOf(int type) {
    if (type == 0x02 || type == 0x07 || type == 0x0A) {
      return Type.RADIO;
    }
    boolean television =
        type == 0x01
            || type == 0x11
            || type == 0x16
            || type == 0x19
            || type == 0x1C
            || (type >= 0x1F && type <= 0x22);
    return television ? Type.TV : type == 0 ? Type.UNSPECIFIED : Type.OTHER;
  }

  /** Reads a text of a record. One that cannot be read is empty, and a fault. */
  static String text(byte[] bytes, FragmentRecord record, Map<FindingCode, String> faults) {
    Optional<String> text = DvbText.decode(bytes, record.context() & 0xFF);
    if (!text.isPresent()) {
      faults.put(
          TableFinding.TEXT,
          bytes[0] == 0x1F
              ? "a text is left out, since it is in a private code, such as Huffman's"
              : "a text is left out, since its character table is reserved, or is not in this Java runtime");
    }
    return text.orElse("");
  }

  @Override
  public Set<Type> types() {
    return EnumSet.of(typeOf(entry.type));
  }

  @Override
  public Optional<String> channel() {
    return Optional.of(network.number).filter(number -> number > 0).map(String::valueOf);
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return entry.type == 0 ? Optional.empty() : Optional.of(entry.isScrambled);
  }

  /** A data service is for viewers only if it has events. */
  @Override
  public boolean isHidden() {
    return !network.isVisible || !entry.hasPresentFollowing;
  }

  @Override
  public OptionalInt originalNetworkId() {
    return OptionalInt.of(originalNetwork);
  }

  @Override
  public int transportStreamId() {
    return transportStream;
  }

  @Override
  public int serviceId() {
    return entry.id;
  }

  @Override
  public DeliverySystem deliverySystem() {
    return network.system;
  }

  @Override
  public OptionalLong frequency() {
    long hertz = heardOn != 0 ? heardOn : network.frequency;
    return hertz == 0 ? OptionalLong.empty() : OptionalLong.of(hertz);
  }

  @Override
  public byte[] deliverySystemDescriptors() {
    return network.delivery.clone();
  }

  @Override
  public XmlElement tree() {
    return tree(
        "Service",
        new ByteReader(descriptorsOf(entry)),
        "originalNetwork",
        originalNetwork,
        "transportStream",
        transportStream,
        "id",
        entry.id,
        "type",
        entry.type,
        "provider",
        DvbText.decode(entry.provider, record.context() & 0xFF).orElse(""));
  }

  private void take(SiDescriptor descriptor) throws MalformedException {
    ByteReader in = descriptor.body();
    if (descriptor.tag == DEFAULT_AUTHORITY) {
      authority = NetworkEntry.authorityIn(in);
    }
    while (descriptor.tag == MULTILINGUAL_NAME && in.remaining() > 0) {
      String language = language(in);
      in.skip(in.u8());
      addName(language, in.bytes(in.u8()));
    }
  }

  private void addName(String language, byte[] bytes) {
    String name = UntrustedText.collapse(text(bytes, record, faults));
    if (!name.isEmpty()) {
      names.putIfAbsent(language, name);
    }
  }

  private static byte[] descriptorsOf(SdtSection.Entry entry) {
    ByteWriter out = new ByteWriter();
    entry.descriptors.forEach(descriptor -> descriptor.writeTo(out));
    return out.toByteArray();
  }
}
