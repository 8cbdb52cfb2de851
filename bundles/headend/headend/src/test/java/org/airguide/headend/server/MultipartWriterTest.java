package org.airguide.headend.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.junit.jupiter.api.Test;

class MultipartWriterTest {

  private static Multipart read(String document) throws IOException {
    return Multipart.read(() -> new ByteArrayInputStream(document.getBytes(ISO_8859_1)));
  }

  private static List<String> texts(Multipart multipart) throws IOException {
    List<String> texts = new ArrayList<>();
    for (MimePart part : multipart.parts()) {
      texts.add(part.location() + "=" + new String(part.bytes(), ISO_8859_1));
    }
    return texts;
  }

  @Test
  void aLocationCannotAddAHeader() throws IOException {
    byte[] document =
        new MultipartWriter("related").add("a/b", "x\r\nEvil: 1", new byte[0]).document();
    MimePart part = read(new String(document, ISO_8859_1)).parts().get(0);
    assertThat(part.location()).isEqualTo("x%0D%0AEvil: 1");
  }

  @Property(tries = 200, seed = "2046")
  void anyBodiesComeBackAsWritten(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String[] bits = {"\r", "\n", "--", "airguide-boundary", "\u00ff", "x".repeat(3000), " "};
    MultipartWriter writer = new MultipartWriter("mixed");
    List<String> sent = new ArrayList<>();
    for (int part = random.nextInt(4); part >= 0; part--) {
      String body =
          random
              .ints(random.nextInt(12), 0, bits.length)
              .mapToObj(i -> bits[i])
              .collect(Collectors.joining());
      writer.add("a/b", "p" + part, body.getBytes(ISO_8859_1));
      sent.add("p" + part + "=" + body);
    }
    assertThat(
            texts(
                Multipart.read(
                    writer.contentType(), () -> new ByteArrayInputStream(writer.body()))))
        .isEqualTo(sent);
  }
}
