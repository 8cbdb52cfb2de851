package org.airguide.oma;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.model.Service;
import org.airguide.api.model.SessionDescription;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;

class PartialUpdatesTest extends OmaRigTest {
  private static final String BASE =
      "<Service id='s' version='1' Weight='5'><Name xml:lang='en'>One</Name><Name xml:lang='de'>Eins</Name><Genre>News</Genre><Genre>Talk</Genre></Service>";

  private void update(int operation, long version, String text) throws IOException {
    rig.unit(OmaBytes.draft(new OmaBytes.Entry(7, version, operation, text)));
  }

  private String state() {
    Service service = rig.get("s", Service.class);
    return "v%d %d %s %s%s"
        .formatted(
            service.version(),
            service.weight(),
            service.names().byLanguage(),
            service.genres(),
            service.isStale() ? " stale" : "");
  }

  @Test
  void allSixOperationsWorkInAUnit() throws IOException {
    update(0, 1, BASE);
    update(2, 2, "<Service id='s' version='2' emergency='true'><Genre>Sport</Genre></Service>");
    assertThat(state()).isEqualTo("v2 5 {en=One, de=Eins} [News, Talk, Sport]");
    assertThat(rig.get("s", Service.class).isEmergency()).isTrue();
    update(3, 3, "<Service Weight='9'><Name xml:lang='de'>Erstes</Name></Service>");
    assertThat(state()).isEqualTo("v3 9 {en=One, de=Erstes} [News, Talk, Sport]");
    update(
        4,
        4,
        "<Service id='s' version='4' Weight=''><Name xml:lang='en'/><Genre>Talk</Genre></Service>");
    assertThat(state()).isEqualTo("v4 65535 {de=Erstes} [News, Sport]");
    update(5, 9, OmaBytes.service("s", 9, "", "Nine"));
    assertThat(state()).isEqualTo("v9 65535 {=Nine} []");
    update(1, 10, "");
    update(5, 9, OmaBytes.service("s", 9, "", "Nine"));
    assertThat(rig.serviceIds()).isEmpty();
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void anUpdateBuildsOnTheEarlierEntriesOfItsOwnUnit() throws IOException {
    rig.unit(
        OmaBytes.draft(
            new OmaBytes.Entry(7, 1, 0, BASE),
            new OmaBytes.Entry(7, 2, 2, "<Service><Genre>Sport</Genre></Service>"),
            new OmaBytes.Entry(7, 3, 3, "<Service Weight='9'/>")));
    assertThat(state()).isEqualTo("v3 9 {en=One, de=Eins} [News, Talk, Sport]");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void theDescriptorMayGiveTheOperation() throws IOException {
    String[] texts = {
      BASE,
      "",
      "<Service><Genre>Sport</Genre></Service>",
      "<Service><Genre>Film</Genre></Service>",
      "<Service><Name/></Service>",
      BASE.replace("'1'", "'5'")
    };
    List<String> states = new ArrayList<>();
    int version = 0;
    for (int operation : new int[] {0, 2, 3, 4, 5, 1}) {
      version++;
      rig.descriptor(
          ("<ServiceGuideDeliveryDescriptor SGDDid='d' SGDDVersion='%d'><DescriptorEntry><ServiceGuideDeliveryUnit>"
                  + "<Fragment transportID='7' id='s' version='%1$d' updatedescriptor='%d'/></ServiceGuideDeliveryUnit></DescriptorEntry></ServiceGuideDeliveryDescriptor>")
              .formatted(version, operation));
      if (operation != 1) {
        update(-1, version, texts[operation]);
        states.add(state());
      }
      assertThat(rig.completeness().isComplete()).isTrue();
    }
    assertThat(states)
        .containsExactly(
            "v1 5 {en=One, de=Eins} [News, Talk]",
            "v2 5 {en=One, de=Eins} [News, Talk, Sport]",
            "v3 5 {en=One, de=Eins} [Film]",
            "v4 5 {} [Film]",
            "v5 5 {en=One, de=Eins} [News, Talk]");
    assertThat(rig.serviceIds()).isEmpty();
  }

  @Test
  void afterAMissedVersionItIsShownStaleAndAskedForAgain() throws IOException {
    update(0, 1, BASE);
    FluteSender carousel = rig.session(3).build();
    carousel.add(
        OutgoingFile.of(
            "sgdu", OmaBytes.draft(new OmaBytes.Entry(7, 3, 3, "<Service Weight='3'/>"))));
    rig.send(OmaRig.ENTRY, carousel);
    assertThat(rig.findings.codes()).containsExactly("oma.missed-update");
    rig.restart();
    rig.send(OmaRig.ENTRY, carousel);
    assertThat(state()).isEqualTo("v1 5 {en=One, de=Eins} [News, Talk] stale");
    assertThat(rig.completeness().stale()).containsExactly(OmaRig.key("s"));
    update(4, 2, "<Service><Genre/></Service>");
    assertThat(state()).isEqualTo("v2 5 {en=One, de=Eins} [] stale");
    rig.send(OmaRig.ENTRY, carousel);
    assertThat(state()).isEqualTo("v3 3 {en=One, de=Eins} []");
  }

  @Test
  void addingWhatIsHeldOrPatchingAnotherTypeIsRefused() throws IOException {
    update(0, 1, BASE);
    update(0, 2, OmaBytes.service("s", 2, "", "Two"));
    update(2, 2, "<Content id='s'><Genre>Film</Genre></Content>");
    assertThat(state()).isEqualTo("v1 5 {en=One, de=Eins} [News, Talk] stale");
    assertThat(rig.findings.codes()).containsExactly("oma.bad-update", "oma.bad-update");
  }

  @Test
  void aSessionDescriptionGetsItsIdFromTheDescriptorEvenIfThatComesLater() throws IOException {
    update(-1, 1, "v=0\r\ns=first\r\n");
    rig.descriptor(
        OmaBytes.sgdd(
            "d",
            1,
            "<DescriptorEntry><ServiceGuideDeliveryUnit><Fragment transportID='7' id='sdp' version='1' validTo='@+10'/></ServiceGuideDeliveryUnit></DescriptorEntry>"));
    assertThat(rig.get("sdp", SessionDescription.class).text()).contains("first");
    rig.findings.clear();
    rig.pass(Duration.ofMinutes(11));
    update(-1, 2, "v=0\r\ns=second\r\n");
    assertThat(rig.findings.codes())
        .as("the mapping has expired")
        .containsExactly("oma.unknown-transport-id");
  }
}
