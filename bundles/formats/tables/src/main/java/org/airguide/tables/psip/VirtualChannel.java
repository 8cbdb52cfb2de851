package org.airguide.tables.psip;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.xml.XmlElement;
import org.airguide.tables.TableService;

/**
 * One channel of a terrestrial or cable virtual channel table (A/65 6.3).
 *
 * <pre>
 * record: frequency heard on:48 | length:16, the entry as sent | its extended text
 * </pre>
 */
final class VirtualChannel extends TableService {
  private static final int EXTENDED_NAME = 0xA0;
  private static final int SERVICE_LOCATION = 0xA1;

  /** The bytes of an entry before the length of its descriptors. */
  private static final int FIXED = 30;

  final long heardOn;
  final byte[] entry;
  final byte[] text;
  final int sourceId;
  private final String shortName;
  private final int major;
  private final int minor;
  private final int transportStream;
  private final int program;
  private final int flags;

  VirtualChannel(FragmentRecord record) throws MalformedException {
    super(record);
    ByteReader all = new ByteReader(record.bytes());
    heardOn = all.unsigned(6);
    entry = all.bytes(all.u16());
    text = all.bytes(all.remaining());
    ByteReader in = new ByteReader(entry);
    shortName = MultipleString.plain(new String(in.bytes(14), UTF_16BE));
    int number = in.u24();
    major = number >> 10 & 0x3FF;
    minor = number & 0x3FF;
    // The modulation, and a carrier frequency that is deprecated.
    in.skip(5);
    transportStream = in.u16();
    program = in.u16();
    flags = in.u16();
    sourceId = in.u16();
    read(in.slice(in.u16() & 0x3FF), this::take);
    if (names.isEmpty()) {
      names.put("", shortName.isEmpty() ? numberOf(number) : shortName);
    }
    MultipleString.read(text, descriptions, faults);
  }

  /**
   * Makes one of the bytes that {@link #split} gives.
   *
   * @param origins gives the guide's origin for a station's name
   */
  static VirtualChannel of(
      UnaryOperator<String> origins, boolean cable, long heardOn, byte[] entry, byte[] text)
      throws MalformedException {
    long item = itemOf(entry);
    byte[] bytes =
        new ByteWriter()
            .unsigned(6, heardOn)
            .u16(entry.length)
            .bytes(entry)
            .bytes(text)
            .toByteArray();
    return new VirtualChannel(
        new FragmentRecord(
            new Key(origins.apply(stationOf(item)), idOf(item)),
            0,
            Span.ALWAYS,
            false,
            cable ? PsipFormat.CABLE : 0,
            bytes));
  }

  static List<byte[]> split(Section section) throws MalformedException {
    ByteReader in = PsipFormat.body(section);
    List<byte[]> entries = new ArrayList<>();
    for (int left = in.u8(); left > 0; left--) {
      ByteWriter entry = new ByteWriter().bytes(in.bytes(FIXED));
      int length = in.u16() & 0x3FF;
      entries.add(entry.u16(length).bytes(in.bytes(length)).toByteArray());
    }
    return entries;
  }

  /** An entry's transport stream, and below that the 20 bits of its number. */
  static long itemOf(byte[] entry) {
    return (long) Section.u16(entry, 22) << 20
        | (Section.u16(entry, 14) & 0xFFF) << 8
        | (entry[16] & 0xFF);
  }

  static int sourceOf(byte[] entry) {
    return Section.u16(entry, FIXED - 2);
  }

  /**
   * Its origin. Small stations leave the stream's id at a default, so the major number counts too.
   */
  static String stationOf(long item) {
    return "atsc:" + (item >> 20) + "/" + (item >> 10 & 0x3FF);
  }

  static String idOf(long item) {
    return "atsc:" + (item >> 20) + "/" + numberOf((int) item);
  }

  /** On cable, a major number that starts with six ones marks a number of one part. */
  private static String numberOf(int bits) {
    int major = bits >> 10 & 0x3FF;
    return major >= 0x3F0 ? Integer.toString(bits & 0x3FFF) : major + "." + (bits & 0x3FF);
  }

  /** Whether it is television or radio that the guide is to show, and so has EITs. */
  boolean hasEvents() {
    return !isHidden() && !types().contains(Type.OTHER);
  }

  @Override
  public Set<Type> types() {
    int type = flags & 0x3F;
    return EnumSet.of(
        type == 3
            ? Type.RADIO
            : type == 1 || type == 2 || type == 7 || type == 9 ? Type.TV : Type.OTHER);
  }

  @Override
  public Optional<String> channel() {
    return Optional.of(numberOf(major << 10 | minor));
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return Optional.of((flags & 0x2000) != 0);
  }

  /** One that is hidden but not from the guide is off the air for now. */
  @Override
  public boolean isHidden() {
    return (flags & 0x1200) == 0x1200;
  }

  @Override
  public OptionalInt originalNetworkId() {
    return OptionalInt.empty();
  }

  @Override
  public int transportStreamId() {
    return transportStream;
  }

  @Override
  public int serviceId() {
    return program;
  }

  @Override
  public DeliverySystem deliverySystem() {
    return (record.context() & PsipFormat.CABLE) != 0
        ? DeliverySystem.ATSC_CABLE
        : DeliverySystem.ATSC;
  }

  @Override
  public OptionalLong frequency() {
    return heardOn == 0 ? OptionalLong.empty() : OptionalLong.of(heardOn);
  }

  @Override
  public byte[] deliverySystemDescriptors() {
    return new byte[0];
  }

  @Override
  public XmlElement tree() {
    return tree(
        "VirtualChannel",
        new ByteReader(Arrays.copyOfRange(entry, FIXED + 2, entry.length)),
        "channel",
        numberOf(major << 10 | minor),
        "shortName",
        shortName,
        "transportStream",
        transportStream,
        "program",
        program,
        "source",
        sourceId,
        "type",
        flags & 0x3F,
        "hidden",
        (flags & 0x1000) != 0);
  }

  private void take(SiDescriptor descriptor) throws MalformedException {
    ByteReader in = descriptor.body();
    if (descriptor.tag == EXTENDED_NAME) {
      MultipleString.read(in.bytes(in.remaining()), names, faults);
    } else if (descriptor.tag == SERVICE_LOCATION) {
      in.skip(2);
      for (int left = in.u8(); left > 0; left--) {
        in.skip(3);
        addAudio(language(in));
      }
    }
  }
}
