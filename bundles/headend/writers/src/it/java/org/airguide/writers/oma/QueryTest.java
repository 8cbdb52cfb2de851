package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Span;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The head-end's answers, each worked out from OMA SG 5.4.3 for the small guide below. */
class QueryTest {
  private static final String[] TIMELESS = {
    "<Service id='s1' globalServiceID='g1'><ServiceType>1</ServiceType><ServiceType>2</ServiceType><Genre>News</Genre><PreviewDataReference idRef='p1'/>"
        + "<BroadcastArea><TargetArea><CellTargetArea type='11'><CellArea value='42'/></CellTargetArea></TargetArea></BroadcastArea></Service>",
    "<Service id='s2' globalServiceID='g2'><ServiceType>1</ServiceType><Genre>News</Genre><Genre>Sport</Genre></Service>",
    "<Schedule id='h0'><ServiceReference idRef='s1'/></Schedule>",
    "<Schedule id='hi'><ServiceReference idRef='s1'/><InteractivityDataReference idRef='i1'/></Schedule>",
    "<Access id='a0'><ScheduleReference idRef='h0'/></Access>",
    "<Access id='a1'><AccessType><BroadcastServiceDelivery><BDSType><Type>0</Type></BDSType></BroadcastServiceDelivery></AccessType><ServiceReference idRef='s1'/></Access>",
    "<Access id='a2'><ScheduleReference idRef='h1'/></Access>",
    "<Access id='ap'/>",
    "<Access id='au'><AccessType><UnicastServiceDelivery type='3'/></AccessType><ServiceReference idRef='s2'/></Access>",
    "<PurchaseItem id='pi1'><ServiceReference idRef='s1'/></PurchaseItem>",
    "<PurchaseItem id='pi2'><ContentReference idRef='c1'/></PurchaseItem>",
    "<PurchaseData id='pd1'><PurchaseItemReference idRef='pi1'/></PurchaseData>",
    "<PurchaseData id='pd2'><PurchaseItemReference idRef='pi2'/></PurchaseData>",
    "<InteractivityData id='i1'><ServiceReference idRef='s1'/></InteractivityData>",
    "<InteractivityData id='i2'><ContentReference idRef='c1'/></InteractivityData>",
    "<PreviewData id='p1'><AccessReference idRef='ap'/></PreviewData>",
    "<PreviewData id='p2'/>",
    "<Content id='old' validTo='@-60'/>",
    "<Content id='next' validFrom='@+60'/>"
  };

  private Instant now = OmaBytes.at(-120);
  private EditionPublisher publisher;

  /** The content c2 was edited an hour ago, and the rest is two hours old. */
  private void publish(String dialect, int offAir) throws IOException {
    publisher =
        new EditionPublisher(
            new OmaWriter(),
            new SendOptions(dialect, OmaRig.ENTRY)
                .url(URI.create("http://127.0.0.1/sg"))
                .offAir(offAir),
            () -> now);
    for (String name : List.of("Before", "After")) {
      publisher.publish(
          List.of(
              LoopbackHeadEnd.group(Span.ALWAYS, null, TIMELESS)
                  .add("sdp", OmaBytes.bytes("v=0\r\n")),
              LoopbackHeadEnd.group(
                  new Span(OmaBytes.at(0), OmaBytes.at(360)),
                  "s1",
                  "<Content id='c1' globalContentID='gc1'><ServiceReference idRef='s1'/><Genre>Drama</Genre><PreviewDataReference idRef='p2'/></Content>",
                  OmaBytes.schedule("h1", "s1", "", OmaBytes.showing("c1", 0, 60))),
              LoopbackHeadEnd.group(
                  new Span(OmaBytes.at(1440), OmaBytes.at(1800)),
                  "s2",
                  "<Content id='c2' globalContentID='gc2'><ServiceReference idRef='s2'/><Name>"
                      + name
                      + "</Name></Content>",
                  OmaBytes.schedule("h2", "s2", "", OmaBytes.showing("c2", 1440, 1500)))));
      now = now.plusSeconds(3600);
    }
  }

  @BeforeEach
  void publish() throws IOException {
    publish("oma", 0);
  }

  private HttpReply post(String form) throws IOException {
    return publisher.answer(
        new HttpQuery(
            "POST",
            "",
            Map.of("Content-Type", "application/x-www-form-urlencoded"),
            OmaBytes.bytes(form),
            OmaRig.NOON));
  }

  private String text(String form) throws IOException {
    HttpReply reply = post(form);
    assertThat(reply.status()).isEqualTo(200);
    assertThat(reply.headers()).containsEntry("Content-Type", "application/octet-stream");
    return new String(reply.body(), ISO_8859_1);
  }

  /** The days of the descriptors, and the ids in the unit, which is read by OMA SG 5.4.1.3. */
  private List<String> answer(String form) throws IOException {
    String[] parts = text(form).split("</SGResponse>", 2);
    assertThat(parts[0]).contains("status=\"0\"");
    List<String> found =
        new ArrayList<>(
            Pattern.compile("urn:airguide:sgdd:(?:2030-)?([\\w-]+)")
                .matcher(parts[0])
                .results()
                .map(one -> one.group(1))
                .toList());
    ByteBuffer unit = ByteBuffer.wrap(parts[1].getBytes(ISO_8859_1));
    int count = parts[1].isEmpty() ? 0 : unit.getInt(5) & 0xFFFFFF;
    for (int i = 0; i < count; i++) {
      String entry = parts[1].substring(9 + 12 * count + unit.getInt(9 + 12 * i + 8));
      found.add(
          entry.charAt(0) == 1
              ? entry.substring(9, entry.indexOf(0, 9))
              : entry.replaceFirst("(?s).*? id=\"(.*?)\".*", "$1"));
    }
    return found;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fragmentID=c1 | c1
          fragmentID=c1&fragmentID=s2&fragmentID=nobody | c1 s2
          fragmentID=old&fragmentID=next | ''
          globalServiceID=g1 | s1 c1 p2 a0 a1 i1 hi
          globalServiceID=g1&all=true | s1 c1 p1 p2 a0 a1 a2 ap h0 h1 hi i1 i2 pi1 pi2 pd1 pd2
          globalServiceID=g1&all=false&fragmentType=4 | a0 a1
          globalServiceID=g1&globalServiceID=g2&fragmentType=1 | s1 s2
          globalContentID=gc1 | c1 h1 a2
          globalContentID=gc1&all=true | c1 h1 a2 pi2 pd2 p2 i2
          globalContentID=gc2&globalServiceID=g2 | c2
          globalContentID=gc2&globalServiceID=g1 | ''
          globalServiceIDAll=true | s1 c1 p2 a0 a1 i1 hi s2 c2 au
          globalContentIDAll=true | c1 h1 a2 c2 h2
          serviceType=1&fragmentType=1 | s1 s2
          serviceType=1&serviceType=2&fragmentType=1 | s1
          genre=News&fragmentType=1 | s1 s2
          genre=News&genre=Sport | s2 c2 au
          genre=Drama | c1 h1 a2
          genre=Drama&genre=News | ''
          globalServiceID=g1&function=serviceAccess | s1 a1 h0 a0
          globalServiceID=g1&function=serviceInteractivity | s1 i1 hi
          globalServiceID=g1&function=servicePurchase&all=true | s1 pi1 pd1
          globalServiceID=g1&function=servicePreview&all=true | s1 p1 ap
          globalServiceID=g1&function=servicePreview&function=servicePurchase&all=true | s1 p1 ap pi1 pd1
          globalContentID=gc1&function=contentAccess&all=true | c1 h1 a2
          globalContentID=gc1&function=contentPurchase&all=true | c1 h1 pi2 pd2
          globalContentID=gc1&function=contentPreview&all=true | c1 h1 p2
          globalContentID=gc1&function=contentInteractivity&all=true | c1 h1 i2
          validFrom=@+60 | next
          validFrom=@+61 | ''
          validTo=@-60 | old
          validTo=@-61 | ''
          fragmentType=1&fragmentType=2 | s1 s2 c1 c2
          fragmentEncoding=1 | sdp
          all=true | s1 s2 c1 c2 p1 p2 a0 a1 a2 ap au h0 h1 h2 hi i1 i2 pi1 pi2 pd1 pd2 sdp
          fragmentID=h1&consistent=true | h1 s1 c1 p1 p2 ap
          modified-since=@-90 | c2
          BroadcastAccess=0&fragmentType=1 | s1
          BroadcastAccess=1 | ''
          UnicastAccess=3 | s2 c2 au
          BDSCell=11-42&fragmentType=1 | s1
          BDSCell=11-43 | ''
          startTime=@+30&endTime=@+90&globalContentIDAll=true | c1 h1 a2
          startTime=@+61&endTime=@+1439&fragmentType=2 | ''
          relativeEndTime=60&fragmentType=2 | c1
          relativeStartTime=7200&relativeEndTime=90000&fragmentType=2 | c2
          '' | timeless 05-01 05-02
          type=sgdd&complete=true | timeless 05-01 05-02
          type=sgdd&sgddID=urn:airguide:sgdd:2030-05-02:1&sgddID=urn:airguide:sgdd:timeless:1 | timeless 05-02
          type=sgdu&sgddID=urn:airguide:sgdd:2030-05-02:1 | c2 h2
          type=sgdd+sgdu&srvc=s1 | 05-01 c1 h1
          type=sgdd%2Bsgdu&fragmentID=c2 | 05-02 c2
          type=sgdd&fragmentID=c1 | 05-01
          tgc-start=@+0&tgc-end=@+360 | 05-01
          tgc-start=@+0&tgc-end=@+359 | ''
          relative-tgc-end=21600 | 05-01
          relative-tgc-start=86400&relative-tgc-end=108000 | 05-02
          srvc=s1&srvc=s2 | 05-01 05-02
          srvc=s2&relative-tgc-end=21600 | ''
          ggc=News | ''
          user=anyone&srvc=s1 | 05-01
          bsms=2;operator&srvc=s1 | 05-01
          bsms=1;234;15;;;;;;&fragmentType=1 | s1 s2
          SGEntryPointsOnly=true | entry-points
          SGExclusivelyOverIC=true | ''
          AllSGOverIC=true | timeless 05-01 05-02
          bcastrelease=1.0&fragmentID=c1&keep-updated=true | c1
          lastResponseVersion=1&fragmentID=c1 | c1
          """)
  void eachKeySelectsWhatTheStandardSays(String form, String expected) throws IOException {
    assertThat(answer(form))
        .containsExactlyInAnyOrder(expected.isEmpty() ? new String[0] : expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fragmentID=%zz | 8 | broken escape
          bcastrelease=2.0 | 12 | SupportedVersion>1.0<
          colour=red | 17 | colour
          type=everything | 21 | everything
          type=sgdd&type=sgdu | 21 | only once
          startTime=@+0 | 21 | needs endTime
          tgc-end=@+0 | 21 | needs tgc-start
          relativeStartTime=5 | 21 | needs relativeEndTime
          startTime=@+9&endTime=@+0 | 21 | before the start
          validTo=4294967296 | 21 | validTo
          bsms=3;x | 21 | bsms
          function=serviceAccess | 21 | names services or contents
          globalServiceID=g1&function=servicePurchase | 21 | all=true
          """)
  void aFaultyQueryGetsItsStatusCodeAndAReason(String form, int status, String reason)
      throws IOException {
    assertThat(text(form)).contains("status=\"" + status + "\"", reason).endsWith("</SGResponse>");
  }

  @Test
  void tooManyKeysAreRefused() throws IOException {
    assertThat(text("fragmentID=a&".repeat(10_001))).contains("status=\"20\"");
  }

  @Test
  void anUnchangedAnswerIsStatus16AndAChangedOneIsWhole() throws IOException {
    String again =
        "fragmentID=s1&lastResponseVersion="
            + text("fragmentID=s1").replaceFirst("(?s).*lastResponseVersion=\"(\\d+).*", "$1");
    assertThat(text(again)).contains("status=\"16\"", "ResponseValidity").endsWith("</SGResponse>");
    publisher.publish(LoopbackHeadEnd.guide(OmaBytes.service("s1", "")));
    assertThat(answer(again)).containsExactly("s1");
  }

  @Test
  void whatIsKeptOffTheAirIsExclusivelyOnTheInteractionChannel() throws IOException {
    publish("oma", 100);
    assertThat(answer("type=sgdu&SGExclusivelyOverIC=true&fragmentType=1"))
        .containsExactly("s1", "s2");
  }

  @Test
  void theDraftsQueriesGetABareUnit() throws IOException {
    publish("oma-draft", 0);
    HttpReply reply = post("sgddID=urn:airguide:sgdd:2030-05-02:1");
    assertThat(reply.headers()).containsEntry("Content-Type", "application/bcast-sgdu");
    assertThat(ByteBuffer.wrap(reply.body()).getInt()).isEqualTo(2);
    assertThat(new String(reply.body(), ISO_8859_1)).contains("\"c2\"", "\"h2\"");
    assertThat(ByteBuffer.wrap(post("fragmentID=s1&fragmentID=s2&fragmentID=c1").body()).getInt())
        .isEqualTo(3);
    assertThat(post("fragmentID=nobody").status()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource({
    "PUT, '', 405",
    "GET, /else, 404",
    "POST, '', 415",
    "POST, /repair, 405",
    "GET, /repair, 400"
  })
  void whatIsNoQueryGetsAnHttpStatus(String method, String path, int status) throws IOException {
    assertThat(
            publisher
                .answer(
                    new HttpQuery(
                        method,
                        path,
                        Map.of("Content-Type", "text/xml"),
                        OmaBytes.bytes("x"),
                        OmaRig.NOON))
                .status())
        .isEqualTo(status);
  }
}
