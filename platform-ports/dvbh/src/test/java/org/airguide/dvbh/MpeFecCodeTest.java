package org.airguide.dvbh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.junit.jupiter.api.Test;

class MpeFecCodeTest {
  /** As in a frame, some words share their erasures, and the next have as many elsewhere. */
  @Test
  void oneDecoderRestoresWordAfterWordWithAnyErasuresAndAnErrorAmongThem() {
    Random random = new Random(1);
    MpeFecCode code = new MpeFecCode();
    for (int pattern = 0; pattern < 65 * 4; pattern++) {
      int erased = pattern / 4;
      int[] hit = random.ints(0, 255).distinct().limit(erased + 1).toArray();
      for (int row = 0; row < 3; row++) {
        byte[] word = new byte[255];
        random.nextBytes(word);
        MpeFecCode.encode(word);
        byte[] received = word.clone();
        for (int i = 0; i < erased + (row == 1 && erased <= 62 ? 1 : 0); i++) {
          received[hit[i]] = (byte) random.nextInt();
        }
        assertThat(code.decode(received, hit, erased)).as("pattern %d", pattern).isTrue();
        assertThat(received).as("pattern %d", pattern).isEqualTo(word);
      }
    }
  }
}
