package org.airguide.analyser;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.airguide.base.io.SpillBuffer;

/**
 * Ids and places, of which only the few that a finding names are read again. A large guide's do not
 * fit the heap, and go to a nameless file that lasts as long as this object.
 */
final class SpilledTexts {
  /** The number of the empty text. Each other's has 32 bits. */
  static final long EMPTY = 0;

  private static final long MAX_BYTES = 0xFFFF_FFFFL;

  private final SpillBuffer buffer = new SpillBuffer(1 << 16);

  long add(String text) {
    long number = buffer.size() + 1;
    if (number > MAX_BYTES) {
      return EMPTY;
    }
    byte[] bytes = text.getBytes(UTF_8);
    try {
      buffer.write(ByteBuffer.allocate(4 + bytes.length).putInt(bytes.length).put(bytes).array());
    } catch (IOException e) {
      throw new UncheckedIOException("the analyser cannot keep ids: " + e.getMessage(), e);
    }
    return number;
  }

  String get(long number) {
    if (number == EMPTY) {
      return "";
    }
    try {
      byte[] length = new byte[4];
      buffer.readAt(number - 1, length);
      byte[] bytes = new byte[ByteBuffer.wrap(length).getInt()];
      buffer.readAt(number + 3, bytes);
      return new String(bytes, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("the analyser cannot read its ids: " + e.getMessage(), e);
    }
  }
}
