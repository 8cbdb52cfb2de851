package org.airguide.base.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpillBufferTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16_384, 65_536, 65_537, 300_000})
  void givesBackWhatWasWrittenOnEitherSideOfItsLimit(int size) throws IOException {
    Random random = new Random(size);
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    try (SpillBuffer buffer = new SpillBuffer(65_536)) {
      for (int at = 0; at < size; ) {
        buffer.write(bytes[at++]);
        int run = Math.min(size - at, random.nextInt(40_000));
        buffer.write(bytes, at, run);
        at += run;
      }
      assertThat(buffer.size()).isEqualTo(size);
      assertThat(buffer.read().readAllBytes()).isEqualTo(bytes);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 21_844, 21_845, 21_846, 43_690, 100_000})
  void aTextOfAnyLengthKeepsEveryCharacter(int length) throws IOException {
    String text = "\u20ac\ud800".repeat(length).substring(0, length);
    try (SpillBuffer buffer = new SpillBuffer(65_536)) {
      DataFields.writeText(new DataOutputStream(buffer), text);
      DataFields.writeText(new DataOutputStream(buffer), "next");
      DataInputStream in = new DataInputStream(buffer.read());
      assertThat(DataFields.readText(in)).isEqualTo(text);
      assertThat(DataFields.readText(in)).isEqualTo("next");
    }
  }

  @Test
  void anyRangeIsReadBackWhileMoreIsWritten() throws IOException {
    Random random = new Random(1);
    byte[] all = new byte[200_000];
    random.nextBytes(all);
    try (SpillBuffer buffer = new SpillBuffer(1 << 16)) {
      for (int size = 0; size < all.length; size += 1000) {
        buffer.write(all, size, 1000);
        int from = random.nextInt(size + 1000);
        byte[] part = new byte[size + 1000 - from];
        buffer.readAt(from, part);
        assertThat(part).isEqualTo(Arrays.copyOfRange(all, from, size + 1000));
      }
      assertThatThrownBy(() -> buffer.readAt(all.length - 1, new byte[2]))
          .isInstanceOf(EOFException.class);
    }
  }
}
