package org.airguide.flute.fdt;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.MimePart;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.flute.object.ObjectTransfer;
import org.airguide.flute.session.AlcSession;
import org.airguide.flute.session.FluteFinding;
import org.airguide.flute.session.ObjectKey;
import org.airguide.flute.session.ReceiverState;
import org.jspecify.annotations.Nullable;

/** Streams an FDT Instance (RFC 6726 3.4.2) into its session. A bad entry costs only itself. */
public final class FdtReader {
  private static final String TEMPLATE = "fileTemplate";
  private static final String EXPIRES_DELTA = "maxExpiresDelta";

  /** Attributes of the root that describe the instance, and not its files. */
  private static final List<String> NOT_INHERITED =
      Collections.unmodifiableList(
          Arrays.asList(
              FdtSchema.EXPIRES,
              "Complete",
              "FullFDT",
              "schemaLocation",
              TEMPLATE,
              EXPIRES_DELTA,
              "efdtVersion",
              "maxTransportSize"));

  private final AlcSession session;
  private final ReceiverState state;
  private final String where;
  private final IntStream.Builder listed = IntStream.builder();
  private @Nullable FileTemplate template;

  public FdtReader(AlcSession session, String where) {
    this.session = session;
    this.state = session.state;
    this.where = where;
  }

  /** The file template of the ROUTE table that was read, or null. */
  public @Nullable FileTemplate template() {
    return template;
  }

  /**
   * The fingerprints of the table and of its objects whose rounds are counted, if any. Ask once.
   */
  public int[] listed(int instanceId) {
    int[] all = listed.add(CarouselRounds.fingerprint(session.id, instanceId)).build().toArray();
    return all.length == 1 ? new int[0] : all;
  }

  /** Reads the table, and gives its length. */
  public long read(MimePart.Source table) throws IOException {
    XmlReader xml = state.xml;
    try (InputStream raw = table.open()) {
      Counted in = new Counted(BoundedStreams.limited(raw, state.limits.inflatedBytes(), "an FDT"));
      xml.open(in);
      findInstance(xml);
      session.signal((listener, id) -> listener.fileTable(id, xml.name()));
      Map<String, String> inherited = new LinkedHashMap<>();
      forEachAttribute(xml.tag(), inherited::putIfAbsent);
      long expires =
          session.route == null ? expiry(inherited.get(FdtSchema.EXPIRES)) : routeExpiry(inherited);
      String pattern = inherited.getOrDefault(TEMPLATE, "").trim();
      inherited.keySet().removeAll(NOT_INHERITED);
      if (state.epochSecond > expires) {
        report(
            FluteFinding.FDT_EXPIRED,
            "it expired at "
                + Instant.ofEpochSecond(expires)
                + ", and the time is "
                + Instant.ofEpochSecond(state.epochSecond));
      } else {
        FileDescription shared = FileDescription.of(inherited);
        readFiles(xml, inherited, expires);
        template =
            session.route == null || pattern.isEmpty() ? null : new FileTemplate(pattern, shared);
      }
      xml.end();

      if (xml.repairs() > 0) {
        report(FluteFinding.FDT_REPAIRED, "a bare & was read as text");
      }
      return in.count;
    }
  }

  /** On ROUTE, head-ends also wrap it in EFDT, where older ones call it FDTParameters. */
  private void findInstance(XmlReader xml) throws IOException {
    if (session.route != null && xml.name().equals("EFDT")) {
      while (xml.nextChild(1)) {
        if (xml.name().equals(FdtSchema.INSTANCE) || xml.name().equals("FDTParameters")) {
          return;
        }
      }
      throw new MalformedException("its EFDT has no FDT-Instance");
    }
    if (!xml.name().equals(FdtSchema.INSTANCE)) {
      throw new MalformedException("its root is " + UntrustedText.excerpt(xml.name()));
    }
  }

  /** With maxExpiresDelta, Expires does not count (RFC 9223 6.3.3). All ones stands for never. */
  private static long routeExpiry(Map<String, String> root) {
    long seconds = FileDescription.parse(root.getOrDefault(FdtSchema.EXPIRES, "").trim());
    return seconds <= 0 || seconds >= 0xFFFF_FFFFL || root.containsKey(EXPIRES_DELTA)
        ? Long.MAX_VALUE
        : NtpTime.toEpochSecond(seconds);
  }

  private void readFiles(XmlReader xml, Map<String, String> inherited, long expires)
      throws IOException {
    int files = 0;
    boolean counted = session.rounds.areWanted();
    FileDescription.Builder builder = new FileDescription.Builder();
    BiConsumer<String, String> add =
        (name, value) -> {
          if (!name.equals(FdtSchema.TOI)) {
            builder.add(name, value);
          }
        };
    for (int root = xml.depth(); xml.nextChild(root); ) {
      if (xml.name().equals(FdtSchema.FILE)) {
        if (++files > state.limits.objects()) {
          throw new MalformedException("its files are past the limit of " + (files - 1));
        }
        XmlElement file = xml.tag();
        forEachAttribute(file, add);
        inherited.forEach(add);
        try {
          FileDescription description = builder.build();
          ObjectTransfer transfer =
              session.describe(
                  toi(file.attribute(FdtSchema.TOI).orElse(null)), description, expires);
          if (counted && transfer.isCounted()) {
            listed.add(CarouselRounds.fingerprint(transfer.address(transfer.description())));
          }
        } catch (MalformedException e) {
          report(FluteFinding.FDT_ENTRY, "File " + files + " is skipped: " + e.getMessage());
        }
      }
    }
  }

  private long expiry(@Nullable String text) {
    long seconds = FileDescription.parse(text == null ? null : text.trim());
    if (seconds < 0 || seconds > 0xFFFF_FFFFL) {
      report(FluteFinding.FDT_REPAIRED, "it has no usable Expires, so it is taken to last");
      return Long.MAX_VALUE;
    }
    return NtpTime.toEpochSecond(seconds);
  }

  private static ObjectKey toi(@Nullable String text) throws MalformedException {
    if (text == null) {
      throw new MalformedException("it has no TOI");
    }
    String digits = text.trim();
    long number = FileDescription.parse(digits);
    if (number > 0 && number < Long.MAX_VALUE) {
      return new ObjectKey(0, number);
    }
    if (number <= 0
        || digits.length() > 64
        || new BigInteger(digits).bitLength() > FdtSchema.TOI_BITS) {
      throw new MalformedException("its TOI is " + UntrustedText.excerpt(text));
    }
    return ObjectKey.of(new BigInteger(digits));
  }

  /** Gives the attributes in no namespace, and then the others by their local names. */
  private static void forEachAttribute(XmlElement element, BiConsumer<String, String> action) {
    element.forEachAttribute(
        (key, value) -> {
          if (!key.startsWith("{")) {
            action.accept(key, value);
          }
        });
    element.forEachAttribute(
        (key, value) -> {
          if (key.startsWith("{")) {
            action.accept(XmlElement.localName(key), value);
          }
        });
  }

  private void report(FindingCode code, String detail) {
    state.findings.report(code, where, detail);
  }

  private static final class Counted extends FilterInputStream {
    long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      int value = super.read();
      count += value < 0 ? 0 : 1;
      return value;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = super.read(into, offset, length);
      count += Math.max(0, read);
      return read;
    }
  }
}
