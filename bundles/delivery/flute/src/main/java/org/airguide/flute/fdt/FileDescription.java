package org.airguide.flute.fdt;

import java.util.AbstractMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.FdtSchema;
import org.airguide.flute.packet.ObjectKey;
import org.jspecify.annotations.Nullable;

/** The attributes of one File element, packed into a string since thousands are kept. */
public final class FileDescription {
  /** The most characters of attributes that a file may have. */
  static final int MAX_LENGTH = 8192;

  /** Names that are packed as one character. Those before Content-Type identify the content. */
  private static final String[] COMMON = {
    FdtSchema.LOCATION,
    FdtSchema.CONTENT_LENGTH,
    FdtSchema.TRANSFER_LENGTH,
    FdtSchema.MD5,
    FdtSchema.ENCODING,
    "File-ETag",
    FdtSchema.TYPE,
    FdtSchema.FEC_ID,
    FdtSchema.SYMBOL_LENGTH,
    "FEC-OTI-Maximum-Source-Block-Length"
  };

  private static final int IDENTIFYING = code(FdtSchema.TYPE);
  private static final int CONTENT_LENGTH = code(FdtSchema.CONTENT_LENGTH);
  private static final int TRANSFER_LENGTH = code(FdtSchema.TRANSFER_LENGTH);
  private static final int MD5 = code(FdtSchema.MD5);
  private static final int ENCODING = code(FdtSchema.ENCODING);
  private static final int FEC_ID = code(FdtSchema.FEC_ID);
  private static final int SYMBOL_LENGTH = code(FdtSchema.SYMBOL_LENGTH);

  /** That of an object which nothing describes. */
  public static final FileDescription NONE = new FileDescription("", 0, 0);

  /** Content-Length and Transfer-Length as written, or -1 where one is absent or no number. */
  public final long contentLength;

  public final long statedTransferLength;

  /** For each attribute: its index in COMMON or else a counted name, then its counted value. */
  private final String packed;

  /** A bit for each common attribute that is present and not blank. */
  private final int present;

  private final int count;

  private FileDescription(String packed, int present, int count) {
    this.packed = packed;
    this.present = present;
    this.count = count;
    this.contentLength = parse(get(CONTENT_LENGTH));
    this.statedTransferLength = parse(get(TRANSFER_LENGTH));
  }

  public static FileDescription of(Map<String, String> attributes) throws MalformedException {
    Builder builder = new Builder();
    attributes.forEach(builder::add);
    return builder.build();
  }

  /** Reads an unsigned number, giving -1 if it is none and the largest long if it is larger. */
  public static long parse(@Nullable String text) {
    if (text == null) {
      return -1;
    }
    long value = -1;
    for (int at = text.startsWith("+") ? 1 : 0; at < text.length(); at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value >= Long.MAX_VALUE / 10 ? Long.MAX_VALUE : Math.max(value, 0) * 10 + digit;
    }
    return value;
  }

  /** The heap that it takes, with the two-byte characters of Java 8. */
  public int overhead() {
    return 80 + 2 * packed.length();
  }

  /** A view, which is quick to copy and slow to search. */
  public Map<String, String> attributes() {
    return new AbstractMap<String, String>() {
      @Override
      public int size() {
        return count;
      }

      @Override
      public void forEach(BiConsumer<? super String, ? super String> action) {
        for (int at = 0; at < packed.length(); ) {
          int code = packed.charAt(at);
          int value = valueStart(at);
          String name = code < COMMON.length ? COMMON[code] : packed.substring(at + 1, value - 1);
          at = value + packed.charAt(value - 1);
          action.accept(name, packed.substring(value, at));
        }
      }

      @Override
      public Set<Map.Entry<String, String>> entrySet() {
        Map<String, String> copy = new LinkedHashMap<>();
        forEach(copy::put);
        return copy.entrySet();
      }
    };
  }

  /** The address of the object that it describes. */
  public ObjectAddress address(Session session, ObjectKey toi) {
    return ObjectAddress.inSession(session, new FileEntry(toi.toBigInteger(), attributes()));
  }

  /** The Content-MD5, or null. */
  public @Nullable String digest() {
    return get(MD5);
  }

  public boolean hasDigest() {
    return has(MD5);
  }

  /** The FEC Encoding ID that a description gives, or else the codepoint of a packet. */
  public static int encodingId(@Nullable FileDescription description, int codepoint) {
    long declared = description == null ? -1 : parse(description.get(FEC_ID));
    return declared < 0 ? codepoint : (int) Math.min(declared, Integer.MAX_VALUE);
  }

  /** The length of a symbol, or -1. */
  public long symbolLength() {
    return parse(get(SYMBOL_LENGTH));
  }

  public boolean hasSymbolLength() {
    return has(SYMBOL_LENGTH);
  }

  /** The Content-Encoding in lower case, or null if the content is sent as it is. */
  public @Nullable String encoding() {
    String name = get(ENCODING);
    return name == null || name.equalsIgnoreCase("identity") || name.equalsIgnoreCase("null")
        ? null
        : name.toLowerCase(Locale.ROOT);
  }

  /**
   * The bytes on the air, or -1 if that is not said. For an encoded file with no Transfer-Length,
   * Content-Length is the best guess: HTTP gives it just that meaning.
   */
  public long transferLength() {
    if (statedTransferLength >= 0) {
      return statedTransferLength;
    }
    return contentLength == 0 && encoding() != null ? -1 : contentLength;
  }

  /**
   * Whether its packets must show its transfer length. Only Compact No-Code's can, and the
   * encoding's own check then bears that out.
   */
  public boolean needsMeasuring(int encodingId) {
    return encodingId == 0 && statedTransferLength < 0 && encoding() != null;
  }

  /** The first attribute by which another description shows other content, or null. */
  public @Nullable String conflictWith(FileDescription other) {
    if (packed.equals(other.packed)) {
      return null;
    }
    for (int code = 0; code < IDENTIFYING; code++) {
      if (has(code) && other.has(code) && !Objects.equals(get(code), other.get(code))) {
        return COMMON[code];
      }
    }
    return null;
  }

  /** This description, augmented by a later one (RFC 6726 3.3). */
  public FileDescription plus(FileDescription later) {
    if (packed.equals(later.packed)) {
      return this;
    }
    Builder merged = new Builder();
    later.attributes().forEach(merged::add);
    attributes().forEach(merged::add);
    try {
      return merged.build();
    } catch (MalformedException e) {
      return later;
    }
  }

  private boolean has(int code) {
    return (present >> code & 1) != 0;
  }

  private @Nullable String get(int code) {
    if (!has(code)) {
      return null;
    }
    int at = 0;
    while (packed.charAt(at) != code) {
      at = valueStart(at) + packed.charAt(valueStart(at) - 1);
    }
    return packed.substring(at + 2, at + 2 + packed.charAt(at + 1)).trim();
  }

  private int valueStart(int at) {
    return at + Math.max(0, packed.charAt(at) - COMMON.length) + 2;
  }

  private static int code(String name) {
    for (int code = 0; code < COMMON.length; code++) {
      if (COMMON[code].equals(name)) {
        return code;
      }
    }
    return -1;
  }

  /** Collects the attributes of one file after another. Of two with one name, the first counts. */
  static final class Builder {
    private final StringBuilder packed = new StringBuilder();
    private final Set<String> otherNames = new HashSet<>();
    private int added;
    private int present;
    private boolean tooLong;

    void add(String name, String value) {
      int code = code(name);
      if (tooLong || (code < 0 ? !otherNames.add(name) : (added >> code & 1) != 0)) {
        return;
      }
      tooLong = packed.length() + name.length() + value.length() > MAX_LENGTH;
      if (tooLong) {
        return;
      }
      if (code < 0) {
        packed.append((char) (COMMON.length + name.length())).append(name);
      } else {
        packed.append((char) code);
        added |= 1 << code;
        present |= value.trim().isEmpty() ? 0 : 1 << code;
      }
      packed.append((char) value.length()).append(value);
    }

    /** Gives what was added, and starts again. */
    FileDescription build() throws MalformedException {
      try {
        if (tooLong) {
          throw new MalformedException(
              "its attributes are past the limit of " + MAX_LENGTH + " characters");
        }
        return new FileDescription(
            packed.toString(), present, Integer.bitCount(added) + otherNames.size());
      } finally {
        packed.setLength(0);
        otherNames.clear();
        added = 0;
        present = 0;
        tooLong = false;
      }
    }
  }
}
