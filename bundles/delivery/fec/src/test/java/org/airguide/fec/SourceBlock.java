package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.airguide.fixtures.Hex;

/** One source block, with its coding. */
record SourceBlock(Coding coding, int k, int t, byte[] source) {
  static FecScheme scheme(int id) {
    return FecSchemes.byId(id).orElseThrow();
  }

  /** The coding of an object that is one block, as another sender would signal it. */
  static Coding coding(int id, int k, int t) throws FecException {
    long f = (long) k * t;
    String oti =
        switch (id) {
          case 1 -> "%012x 0000 %04x 0001 01 01".formatted(f, t);
          case 2 -> "%012x 08 01 %04x %04x 0100".formatted(f, t, k);
          case 5 -> "%012x %04x %02x ff".formatted(f, t, k);
          case 6 -> "%010x 00 %04x 01 0001 01".formatted(f, t);
          default -> "%012x 0000 %04x %04x 0100".formatted(f, t, k);
        };
    return scheme(id).read(Hex.bytes(oti));
  }

  static SourceBlock random(int id, int k, int t, SplittableRandom random) throws FecException {
    byte[] source = new byte[k * t];
    random.nextBytes(source);
    return new SourceBlock(coding(id, k, t), k, t, source);
  }

  /** The symbols of these ESIs, one after another. */
  byte[] symbols(int[] esis) {
    BlockEncoder encoder = coding.encoder(k, source);
    byte[] symbols = new byte[esis.length * t];
    for (int i = 0; i < esis.length; i++) {
      if (esis[i] < k) {
        System.arraycopy(source, esis[i] * t, symbols, i * t, t);
      } else {
        encoder.repair(esis[i], symbols, i * t);
      }
    }
    return symbols;
  }

  /** Ascending ESIs: all but {@code lost} source symbols, and repair symbols from anywhere. */
  int[] survivors(int lost, int repairs, SplittableRandom random) {
    return IntStream.concat(
            random.ints(0, k).distinct().limit(k - lost),
            random.ints(k, coding.esiLimit(k)).distinct().limit(repairs))
        .sorted()
        .toArray();
  }

  /** The source symbols that are not among these ESIs, one after another. */
  byte[] missing(int[] esis) {
    ByteArrayOutputStream missing = new ByteArrayOutputStream();
    for (int esi = 0; esi < k; esi++) {
      if (Arrays.binarySearch(esis, esi) < 0) {
        missing.write(source, esi * t, t);
      }
    }
    return missing.toByteArray();
  }

  /** Checks that these symbols give the missing ones back, into an array that is not clear. */
  void assertRecovers(int[] esis, byte[] symbols) {
    byte[] expected = missing(esis);
    byte[] recovered = new byte[expected.length];
    Arrays.fill(recovered, (byte) 0x5A);
    coding.decoder(k, esis).orElseThrow().decode(symbols, t, recovered);
    assertThat(Arrays.mismatch(recovered, expected)).as("first wrong byte, K=%d", k).isEqualTo(-1);
  }
}
