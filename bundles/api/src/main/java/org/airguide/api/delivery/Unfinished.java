package org.airguide.api.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * An object that has not arrived whole. What is added to it is checked and delivered as if it had
 * been broadcast, and is ignored once the object is no longer awaited.
 */
@ProviderType
public interface Unfinished {
  /** Consecutive source symbols of one block. */
  final class Run {
    private final int block;
    private final int first;
    private final int count;

    public Run(int block, int first, int count) {
      this.block = block;
      this.first = first;
      this.count = count;
    }

    public int block() {
      return block;
    }

    /** The encoding symbol ID of its first symbol. */
    public int first() {
      return first;
    }

    public int count() {
      return count;
    }
  }

  ObjectAddress address();

  /** The bytes at hand, or -1 if it is no longer awaited. */
  long receivedBytes();

  /** Whether the broadcast will bring no more: its session has closed, or its FDT has expired. */
  boolean isOver();

  /**
   * The first of the source symbols that would complete it, in order, allowing for the repair
   * symbols at hand. There are none if no symbol has been laid out yet.
   *
   * @param mostBytes how many bytes of symbols to name, though never less than one symbol
   */
  List<Run> missing(int mostBytes);

  /** Adds an {@code application/simpleSymbolContainer} (3GPP TS 26.346 9.3.7.2). */
  void addSymbols(InputStream container) throws IOException;

  /** Adds all of it, as it is on the air: with its Content-Encoding. */
  void addWhole(InputStream content, long length) throws IOException;
}
