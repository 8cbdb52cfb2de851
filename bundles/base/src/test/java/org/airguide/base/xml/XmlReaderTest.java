package org.airguide.base.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.base.bytes.MalformedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlReaderTest {
  private final XmlReader xml = new XmlReader();

  private XmlElement read(String document) throws MalformedException {
    return xml.document(document.getBytes(UTF_8));
  }

  @Test
  void referencesBeyondTheBasicPlaneKeepAllTheirBits() throws IOException {
    XmlElement a = read("<a b='&#x1003C;&#60;'>&#x1F600;&#128512;&lt;&#x41;</a>");
    assertThat(a.text()).isEqualTo("😀😀<A");
    assertThat(a.attribute("b")).contains(Character.toString(0x1003C) + "<");
    assertThat(xml.repairs()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <a><b>x                  | cut short
          <a><b>x</b               | line 1
          <a><!-- x                | cut short
          ``                       | empty
          <a/><b/>                 | second root
          <a/>x                    | text outside
          x<a/>                    | text outside
          <a b='1' b='2'/>         | b is repeated
          <a b='<'/>               | inside an attribute
          <a>&#0;</a>              | no XML character
          <a>&#xD800;</a>          | no XML character
          <a>&#x110000;</a>        | no XML character
          <a p:b='1'/>             | Prefix
          <p:a/>                   | prefix
          <a></b>                  | expected
          </a>                     | line 1
          <?xml version='1.0' encoding='x-none'?><a/> | 'x-none' is unknown
          """)
  void refusesWhatIsNotWellFormed(String document, String cause) throws IOException {
    assertThatThrownBy(() -> read(document))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("kxml2");
    assertThat(read("<a>again</a>").text()).isEqualTo("again");
  }

  @Test
  void refusesControlCharactersAndBadBytesWithTheirLine() {
    assertThatThrownBy(() -> read("<a>\n\n\1</a>"))
        .hasMessage("XML line 3: U+0001 is no XML character");
    assertThatThrownBy(() -> read("<a>\0</a>")).hasMessageContaining("U+0000");
    assertThatThrownBy(() -> xml.document("<a>\né</a>".getBytes(ISO_8859_1)))
        .hasMessage("XML line 2: a byte is not valid UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"R & B", "&", "AT&T", "&;", "&#;", "&#xZZ;", "&nbsp;", "a&b=c"})
  void anAmpersandThatBeginsNoReferenceIsText(String text) throws IOException {
    XmlElement a = read("<a b='" + text + "'>" + text + "</a>");
    assertThat(a.text()).isEqualTo(text);
    assertThat(a.attribute("b")).contains(text);
    assertThat(xml.repairs()).isEqualTo(2);
  }

  @Test
  void dropsTheDoctypeAndExpandsNoEntity() throws IOException {
    String doctype =
        "<!DOCTYPE a [<!-- it's --><!ENTITY e \"x>y\"><?p ' ?><!ENTITY f SYSTEM 'f.txt'>]>";
    assertThat(read(doctype + "<a>&e;&f;<!-- & --><![CDATA[&<]]]></a>").text())
        .isEqualTo("&e;&f;&<]");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false,",
    "UTF-8,true,",
    "UTF-8,true,UTF-8",
    "UTF-8,false,utf-16",
    "UTF-16LE,true,",
    "UTF-16BE,true,UTF-8",
    "UTF-16LE,false,UTF-16",
    "UTF-16BE,false,UTF-16",
    "ISO-8859-1,false,ISO-8859-1",
    "windows-1252,false,windows-1252"
  })
  void findsTheEncoding(String actual, boolean mark, String declared) throws IOException {
    String declaration =
        declared == null ? "" : "<?xml version='1.0' encoding='" + declared + "'?>";
    byte[] bytes = ((mark ? "\uFEFF" : "") + declaration + "<a>é</a>").getBytes(actual);
    assertThat(XmlReader.startsLikeXml(bytes)).isTrue();
    assertThat(xml.document(bytes).text()).isEqualTo("é");
  }

  @Test
  void acceptsLeadingBlankLinesAndTrailingNuls() throws IOException {
    assertThat(read("\r\n<?xml version='1.0'?><a>x\r\ny</a>\n\0\0").text()).isEqualTo("x\ny");
  }

  @Test
  void refusesInputPastALimit() throws IOException {
    assertThat(read("<a>".repeat(64) + "</a>".repeat(64)).name()).isEqualTo("a");
    assertThatThrownBy(() -> read("<a>".repeat(65))).hasMessageContaining("limit of 64");
    assertThatThrownBy(() -> read("<a b='" + "x".repeat(1 << 20) + "'/>"))
        .hasMessageContaining("limit");
    assertThatThrownBy(() -> read("<a>" + "x<!---->".repeat(1 << 20)))
        .hasMessageContaining("limit");
    assertThatThrownBy(() -> read("<a" + " b=''".repeat(257) + "/>"))
        .hasMessageContaining("limit of 256");
    assertThatThrownBy(() -> read("<a>" + "<b/>".repeat(50_000)))
        .hasMessageContaining("limit of 50000");
  }

  @Test
  void streamsChildrenAndStepsOverUnreadOnes() throws IOException {
    xml.open(
        new ByteArrayInputStream(
            "<r xmlns='n'><a><x/></a>t<b k='v'/><c>1</c></r>".getBytes(UTF_8)));
    List<String> seen = new ArrayList<>();
    while (xml.nextChild(1)) {
      seen.add(xml.name().equals("c") ? xml.element().text() : xml.tag().toString());
    }
    xml.end();
    assertThat(seen).containsExactly("<a xmlns=\"n\"/>", "<b xmlns=\"n\" k=\"v\"/>", "1");
  }

  @Property(seed = "1", tries = 300)
  void theJdkReadsWhatWeWriteAndSoDoWe(@ForAll String any) throws Exception {
    String text =
        any.codePoints()
            .filter(XmlWriter::isXmlCharacter)
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    XmlElement root =
        XmlElement.of("n", "a")
            .withAttribute("{m}b", text)
            .withAttribute(XmlElement.LANG, "en")
            .plus(XmlElement.of("", "c").withText(text));
    byte[] bytes = XmlWriter.document(root);
    var outside =
        javax.xml.parsers.DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(bytes))
            .getDocumentElement();
    assertThat(outside.getAttributeNS("m", "b")).isEqualTo(text);
    assertThat(outside.getTextContent()).isEqualTo(text);
    assertThat(xml.document(bytes)).isEqualTo(root);
  }

  @Property(seed = "2", tries = 3000)
  void damageIsNeverAnUncheckedException(@ForAll long seed) throws IOException {
    byte[] bytes =
        "<!DOCTYPE a [<!ENTITY b 'c'>]><a xmlns:p='n' p:b=\"&#65;\"><!--c--><b>&amp;<![CDATA[x]]></b><?p?></a>"
            .getBytes(UTF_8);
    Random random = new Random(seed);
    for (int i = 0; i < 3; i++) {
      bytes[random.nextInt(bytes.length)] = bytes[random.nextInt(bytes.length)];
    }
    try {
      assertThat(xml.document(bytes).name()).isNotNull();
    } catch (MalformedException e) {
      assertThat(e).hasMessageMatching("(?s)XML line 1: .+|the document is empty");
    }
    assertThat(read("<a>again</a>").text()).isEqualTo("again");
  }
}
