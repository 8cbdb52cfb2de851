package org.airguide.flute.fdt;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.MimePart;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.flute.Limits;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.jspecify.annotations.Nullable;

/**
 * The one parser of FDT Instances (RFC 6726 3.4.2). It streams them, on one thread at a time. A bad
 * entry costs only itself.
 */
public final class FdtReader {
  public static final String TEMPLATE = "fileTemplate";
  public static final String EXPIRES_DELTA = "maxExpiresDelta";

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

  /** Takes the parts of an instance, in order. */
  public interface Visitor {
    /**
     * Takes the root's name and attributes, and what files inherit of those.
     *
     * @return whether to read the files
     */
    default boolean instance(
        String element, Map<String, String> root, Map<String, String> inherited)
        throws IOException {
      return true;
    }

    void file(ObjectKey toi, FileDescription description) throws IOException;

    /** Tells of something that was skipped or repaired. */
    default void report(FindingCode code, String detail) {}
  }

  private final XmlReader xml = new XmlReader();
  private final Limits limits;

  public FdtReader(Limits limits) {
    this.limits = limits;
  }

  /** Reads a table of FLUTE or of ROUTE, and gives its length. */
  public long read(MimePart.Source table, boolean route, Visitor visitor) throws IOException {
    try (InputStream raw = table.open()) {
      Counted in = new Counted(BoundedStreams.limited(raw, limits.inflatedBytes(), "an FDT"));
      xml.open(in);
      findInstance(route);
      Map<String, String> root = new LinkedHashMap<>();
      forEachAttribute(xml.tag(), root::putIfAbsent);
      Map<String, String> inherited = new LinkedHashMap<>(root);
      inherited.keySet().removeAll(NOT_INHERITED);
      if (visitor.instance(xml.name(), root, inherited)) {
        readFiles(inherited, visitor);
      }
      xml.end();
      if (xml.repairs() > 0) {
        visitor.report(FluteFinding.FDT_REPAIRED, "a bare & was read as text");
      }
      return in.count;
    }
  }

  /** On ROUTE, head-ends also wrap it in EFDT, where older ones call it FDTParameters. */
  private void findInstance(boolean route) throws IOException {
    if (route && xml.name().equals("EFDT")) {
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

  private void readFiles(Map<String, String> inherited, Visitor visitor) throws IOException {
    int files = 0;

    FileDescription.Builder builder = new FileDescription.Builder();
    BiConsumer<String, String> add =
        (name, value) -> {
          if (!name.equals(FdtSchema.TOI)) {
            builder.add(name, value);
          }
        };
    for (int root = xml.depth(); xml.nextChild(root); ) {
      if (xml.name().equals(FdtSchema.FILE)) {
        if (++files > limits.objects()) {
          throw new MalformedException("its files are past the limit of " + (files - 1));
        }
        XmlElement file = xml.tag();
        forEachAttribute(file, add);
        inherited.forEach(add);
        FileDescription description;
        ObjectKey toi;
        try {
          description = builder.build();
          toi = toi(file.attribute(FdtSchema.TOI).orElse(null));
        } catch (MalformedException e) {
          visitor.report(
              FluteFinding.FDT_ENTRY, "File " + files + " is skipped: " + e.getMessage());
          continue;
        }
        visitor.file(toi, description);
      }
    }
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
