package org.airguide.guide.query;

import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.model.Content;
import org.airguide.api.model.Texts;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.oma.OmaFormat;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.airguide.store.FragmentKind;
import org.airguide.store.block.StoredContent;
import org.airguide.store.read.QueryTime;
import org.junit.jupiter.api.Test;

/** A content that is read from its summary says what its XML says, and a listing reads no XML. */
class StoredContentTest extends OmaRigTest {
  private static final String RICH =
      """
      <Content id='urn:x:𠮷1' version='7' globalContentID='urn:x:𠮺' emergency='true' validTo='@+900'>
      <ServiceReference idRef='s' weight='3'/><ServiceReference idRef='t'/>
      <Name xml:lang='de'>Grüße</Name><Name>Two</Name><Description>One</Description>
      <Description xml:lang='de'>Zwei</Description><StartTime>1950-01-01T00:00:00Z</StartTime>
      <Length>PT90S</Length><Genre xml:lang='en'>News</Genre><Genre href='urn:y'/>
      <ParentalRating>FSK 16</ParentalRating><AudioLanguage languageSDPTag='fr'/>
      <TargetUserProfile attributeName='age' attributeValue='18+'/>
      <PreviewDataReference idRef='p' usage='2'/>
      <PrivateExt><ContentIcon>a.png</ContentIcon><sub-title lang='en'>Pilot</sub-title>
      <episode-num system='xmltv_ns'>0.1.</episode-num></PrivateExt></Content>""";

  private final OmaFormat format = new OmaFormat(new RecordedFindings(), Map.of());

  @Test
  void everyFieldIsKept() throws IOException {
    rig.give(RICH, content("bare", ""));
    assertThat(compareAll()).isEqualTo(2);
    assertThat(describe(rig.get("urn:x:𠮷1", Content.class)))
        .contains("de=Grüße", "urn:x:𠮺", "[s, t]", "PT1M30S", "age/16/FSK 16", "fr=fr", "a.png")
        .contains("age=[18+]", "BROWSING=p", "en=Pilot", "xmltv_ns=0.1.");
  }

  @Test
  void soAreThoseOfARealGuide() throws IOException {
    rig.receiver.replay(TestEnvironment.shared("data/oma/sets/digicap-2020-11-17"));
    assertThat(compareAll()).isGreaterThan(300);
  }

  @Test
  void aProgrammeOutlivesItsFragmentAndTheStore() throws IOException {
    rig.give(
        service("s", ""), content("a", "<X>old</X>"), schedule("e", "s", "", showing("a", 0, 9)));
    Content kept = rig.programmes("s").get(0).content().orElseThrow();
    rig.give(content("a", "<X>new</X>").replace("'0'", "'1'"));
    rig.restart();
    assertThat(kept.element().value("X")).contains("old");
  }

  @Test
  void whatAListingAsksIsAnsweredWithoutTheFormat() throws IOException {
    rig.give(content("a", "<Description>Told</Description><Genre>News</Genre>"));
    GuideFormat absent =
        (GuideFormat)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {GuideFormat.class},
                (proxy, method, arguments) -> {
                  throw new AssertionError("XML was read");
                });
    Content stored =
        rig.store()
            .read(
                QueryTime.UNKNOWN,
                snapshot ->
                    new StoredContent(snapshot.find(OmaRig.key("a")).orElseThrow(), absent));
    assertThat(describe(stored)).contains("=a", "=Told", "=News");
  }

  private int compareAll() throws IOException {
    AtomicInteger count = new AtomicInteger();
    return rig.store()
        .read(
            QueryTime.UNKNOWN,
            snapshot -> {
              snapshot.each(
                  FragmentKind.CONTENT,
                  held -> {
                    Content decoded = (Content) format.decode(held.load(held.validity()).record());
                    assertThat(describe(new StoredContent(held, format)))
                        .isEqualTo(describe(decoded));
                    return count.incrementAndGet() > 0;
                  });
              return count.get();
            });
  }

  private static String describe(Content content) {
    return List.of(
            content.key(),
            content.version(),
            content.validity(),
            content.isStale(),
            content.references(),
            content.names().byLanguage(),
            content.descriptions().byLanguage(),
            content.episodeTitles().byLanguage(),
            content.episodeNumbers(),
            content.globalId(),
            content.weight(),
            content.isEmergency(),
            content.genres().stream().map(Texts::byLanguage).toList(),
            content.ratings().stream().map(r -> r.system() + "/" + r.level() + "/" + r).toList(),
            content.audience(),
            content.audioLanguages(),
            content.area().isPresent(),
            content.terms().size(),
            content.popularity().isPresent(),
            content.icons(),
            content.previewIds(),
            content.serviceIds(),
            content.times(),
            content.length(),
            content.files().size())
        .toString();
  }
}
