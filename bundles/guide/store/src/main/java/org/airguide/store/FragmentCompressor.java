package org.airguide.store;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.store.write.HeldVersion;
import org.jspecify.annotations.Nullable;

/**
 * Packs fragments for storage, as zlib streams, whose checksum catches damage. Fragments are too
 * small to deflate well alone, so the first one of each kind serves as the dictionary for the rest.
 */
public final class FragmentCompressor implements AutoCloseable {
  private static final int DICTIONARY = 2048;

  private final SqlConnection sql;
  private final Map<Integer, byte[]> dictionaries = new HashMap<>();
  private final Inflater inflater = new Inflater();
  private final byte[] chunk = new byte[2048];
  private @Nullable Deflater deflater;

  public FragmentCompressor(SqlConnection sql) {
    this.sql = sql;
  }

  public byte[] pack(int kind, byte[] plain) throws IOException {
    if (!dictionaries.containsKey(kind)) {
      sql.update(
          "INSERT OR IGNORE INTO dictionary VALUES(?, ?)",
          kind,
          Arrays.copyOf(plain, Math.min(plain.length, DICTIONARY)));
    }
    if (deflater == null) {
      deflater = new Deflater();
    }
    deflater.reset();
    deflater.setDictionary(dictionary(kind));
    deflater.setInput(plain);
    deflater.finish();
    ByteWriter packed = new ByteWriter();
    while (!deflater.finished()) {
      packed.bytes(chunk, 0, deflater.deflate(chunk));
    }
    return packed.toByteArray();
  }

  /**
   * Reads a version's record.
   *
   * @throws MalformedException if its bytes were damaged on flash
   */
  public StoredFragment load(HeldVersion held, Span validity) throws IOException {
    return load(held, validity, !held.gone);
  }

  /** Reads a version with its bytes, even if it is withdrawn. */
  public StoredFragment loadWhole(HeldVersion held, Span validity) throws IOException {
    return load(held, validity, true);
  }

  private StoredFragment load(HeldVersion held, Span validity, boolean withBytes)
      throws IOException {
    return sql.first(
            "SELECT format, context, body FROM record WHERE key = ?",
            row -> {
              byte[] bytes = withBytes ? unpack(held.kind, row.getBytes(3)) : new byte[0];
              return new StoredFragment(
                  row.getString(1),
                  new FragmentRecord(
                      held.key, held.version, validity, held.missed != null, row.getInt(2), bytes));
            },
            held.row)
        .orElseThrow(() -> new MalformedException("its record is absent from the store"));
  }

  /** Forgets what a rollback may have undone. */
  public void forget() {
    dictionaries.clear();
  }

  @Override
  public void close() {
    inflater.end();
    if (deflater != null) {
      deflater.end();
    }
  }

  private byte[] unpack(int kind, byte @Nullable [] packed) throws IOException {
    inflater.reset();
    inflater.setInput(packed == null ? new byte[0] : packed);
    ByteWriter plain = new ByteWriter();
    try {
      while (!inflater.finished()) {
        int count = inflater.inflate(chunk);
        plain.bytes(chunk, 0, count);
        if (count == 0 && inflater.needsDictionary()) {
          inflater.setDictionary(dictionary(kind));
        } else if (count == 0 && !inflater.finished()) {
          throw new DataFormatException("cut short");
        }
      }
    } catch (DataFormatException | IllegalArgumentException e) {
      throw new MalformedException("its stored bytes are damaged", e);
    }
    return plain.toByteArray();
  }

  private byte[] dictionary(int kind) throws IOException {
    byte[] dictionary = dictionaries.get(kind);
    if (dictionary == null) {
      dictionary =
          sql.first("SELECT bytes FROM dictionary WHERE kind = ?", row -> row.getBytes(1), kind)
              .orElse(new byte[0]);
      dictionaries.put(kind, dictionary);
    }
    return dictionary;
  }
}
