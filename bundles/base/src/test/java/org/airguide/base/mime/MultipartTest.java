package org.airguide.base.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultipartTest {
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Type: multipart/related; boundary=\"--b+(\"\n\n",
        "content-type:Multipart/Related;\n boundary=--b+(;\n type=x/y\n\n\npreamble\n",
        "Content-Type:multipart/related;\nboundary=\"--b+(\";\ntype=x/y\n\n",
        "MIME-Version:1.0\nContent-Type: multipart/related; type=x/y\n\tboundary=\"--b+(\"\n\n",
        "\n",
        ""
      })
  void readsHeadersAsHeadEndsWriteThem(String head) throws IOException {
    String body = "----b+(\nContent-Location:a \n\none\n\n----b+( \n\n----b+(x\n----b+(--";
    assertThat(Multipart.startsLikeMultipart((head + body).getBytes(UTF_8))).isTrue();
    assertThat(texts(read(head + body))).containsExactly("a=one\n", "=----b+(x");
    assertThat(texts(read((head + body).replace("\n", "\r\n"))))
        .containsExactly("a=one\r\n", "=----b+(x");
  }

  @Test
  void aBoundaryMayEndInHyphensAndTheLastDelimiterNeedNotClose() throws IOException {
    assertThat(
            texts(
                read("--b--\nContent-Location: a\n\none\n--b--\nContent-Location: b\n\n\n--b--\n")))
        .containsExactly("a=one", "b=");
  }

  @ParameterizedTest
  @CsvSource({
    "'|<a>x</a>|',=<a>x</a>",
    "'|<a>x</a>|--',=<a>x</a>",
    "'Content-Length: 3||two',=two",
    "'Content-Length: 3||tw',",
    "'|<a>x</',",
    "'|two|',"
  })
  void aLastPartWithNoDelimiterAfterItCountsOnlyIfItIsKnownToBeWhole(String last, String text)
      throws IOException {
    byte[] document = ("--b||one|--b|" + last).replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    List<MalformedException> cut = new ArrayList<>();
    assertThat(texts(Multipart.read(() -> new ByteArrayInputStream(document), cut::add)))
        .isEqualTo(text == null ? List.of("=one") : List.of("=one", text));
    assertThat(cut).hasSize(text == null ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "'Content-Type: text/plain||x',not multipart",
    "'Content-Type: multipart/mixed||x',no boundary",
    "'Content-Type: multipart/mixed; boundary=b||x',does not occur",
    "'--b||one|--b||tw',cut short in part 2",
    "'--b|',no parts"
  })
  void namesWhatIsWrong(String document, String cause) {
    assertThatThrownBy(() -> read(document.replace('|', '\n')))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesTooManyPartsAndEndlessHeaders() {
    assertThatThrownBy(() -> read("--b\n\nx\n".repeat(1025) + "--b--"))
        .hasMessageContaining("1024 parts");
    assertThatThrownBy(() -> read("--b\n" + "A: b\n".repeat(9999))).hasMessageContaining("headers");
  }
}
