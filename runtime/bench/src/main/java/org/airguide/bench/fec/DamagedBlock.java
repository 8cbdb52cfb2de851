package org.airguide.bench.fec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.airguide.fec.BlockDecoder;
import org.airguide.fec.BlockEncoder;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecSchemes;

/** What is left of one source block after loss, and what was sent. */
final class DamagedBlock {
  final int id;
  final int k;
  final int symbolLength;
  final byte[] source;
  final int[] esis;
  final byte[] symbols;
  final Coding coding;

  private DamagedBlock(int id, int symbolLength, byte[] source, int[] esis, byte[] symbols)
      throws FecException {
    this.id = id;
    this.k = source.length / symbolLength;
    this.symbolLength = symbolLength;
    this.source = source;
    this.esis = esis;
    this.symbols = symbols;
    this.coding = FecSchemes.byId(id).get().plan(source.length, symbolLength, k, 0);
  }

  /** Loses source symbols at random, and adds the first repair symbols in their place. */
  static DamagedBlock of(int id, int k, int symbolLength, int lost, int surplus)
      throws FecException {
    Random random = new Random(k);
    byte[] source = new byte[k * symbolLength];
    random.nextBytes(source);
    int[] esis =
        IntStream.concat(
                random.ints(0, k).distinct().limit(k - lost),
                IntStream.range(k, k + lost + surplus))
            .sorted()
            .toArray();
    byte[] symbols = new byte[esis.length * symbolLength];
    DamagedBlock block = new DamagedBlock(id, symbolLength, source, esis, symbols);
    BlockEncoder encoder = block.coding.encoder(k, source);
    for (int i = 0; i < esis.length; i++) {
      if (esis[i] < k) {
        System.arraycopy(source, esis[i] * symbolLength, symbols, i * symbolLength, symbolLength);
      } else {
        encoder.repair(esis[i], symbols, i * symbolLength);
      }
    }
    return block;
  }

  static DamagedBlock read(Path file) throws IOException, FecException {
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file));
    int id = in.getInt();
    int k = in.getInt();
    int symbolLength = in.getInt();
    int[] esis = new int[in.getInt()];
    Arrays.setAll(esis, i -> in.getInt());
    byte[] symbols = new byte[esis.length * symbolLength];
    byte[] source = new byte[k * symbolLength];
    in.get(symbols).get(source);
    return new DamagedBlock(id, symbolLength, source, esis, symbols);
  }

  void write(Path file) throws IOException {
    ByteBuffer out = ByteBuffer.allocate(16 + 4 * esis.length + symbols.length + source.length);
    out.putInt(id).putInt(k).putInt(symbolLength).putInt(esis.length);
    Arrays.stream(esis).forEach(out::putInt);
    Files.write(file, out.put(symbols).put(source).array());
  }

  /** The source symbols that were lost, one after another. */
  byte[] lost() {
    ByteArrayOutputStream lost = new ByteArrayOutputStream();
    for (int esi = 0; esi < k; esi++) {
      if (Arrays.binarySearch(esis, esi) < 0) {
        lost.write(source, esi * symbolLength, symbolLength);
      }
    }
    return lost.toByteArray();
  }

  BlockDecoder plan() {
    return coding.decoder(k, esis).get();
  }

  /** Plans and decodes. The library's own decoders leave the received symbols as they are. */
  byte[] decode(byte[] missing) {
    plan().decode(symbols, symbolLength, missing);
    return missing;
  }
}
