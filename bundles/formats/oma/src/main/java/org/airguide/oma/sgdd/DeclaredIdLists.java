package org.airguide.oma.sgdd;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.jspecify.annotations.Nullable;

/**
 * The ids that a descriptor declares, packed in lists of one request each. The store keeps only
 * their hashes, which no server would know.
 */
public final class DeclaredIdLists {
  public static final int MOST_IN_ONE = 500;
  private static final int MOST_CHARACTERS = 64 * 1024;
  private static final int MAX_BYTES = 2 << 20;

  private final List<String> open = new ArrayList<>();
  private @Nullable SgduDeclaration owner;
  private int characters;
  private int bytes;

  void add(SgduDeclaration declaration, String id) {
    if (!declaration.equals(owner) || open.size() == MOST_IN_ONE || characters > MOST_CHARACTERS) {
      flush();
    }
    if (!isFull()) {
      owner = declaration;
      open.add(id);
      characters += id.length();
    }
  }

  /** Hands the list that is open to its unit. */
  void flush() {
    if (owner != null && !open.isEmpty()) {
      byte[] packed = pack(open);
      owner.idLists.add(packed);
      bytes += packed.length;
    }
    open.clear();
    characters = 0;
  }

  /** Whether ids are being left out. */
  boolean isFull() {
    return bytes > MAX_BYTES;
  }

  /** XML holds no NUL, so that parts them. */
  public static byte[] pack(List<String> ids) {
    return Compression.ZLIB.compress(String.join("\0", ids).getBytes(UTF_8));
  }

  public static List<String> unpack(byte[] packed) throws IOException {
    try (InputStream in = Compression.ZLIB.inflate(new ByteArrayInputStream(packed))) {
      return Arrays.asList(new String(BoundedStreams.readAll(in), UTF_8).split("\0", -1));
    }
  }
}
