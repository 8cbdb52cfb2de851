package org.airguide.tables;

import static org.airguide.tables.Sections.ascii;
import static org.airguide.tables.Sections.eit;
import static org.airguide.tables.Sections.event;
import static org.airguide.tables.Sections.join;
import static org.airguide.tables.Sections.nit;
import static org.airguide.tables.Sections.sdt;
import static org.airguide.tables.Sections.service;
import static org.airguide.tables.Sections.sized;
import static org.airguide.tables.Sections.title;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.airguide.api.model.Content;
import org.airguide.api.model.Texts;
import org.airguide.api.model.TransportStreamService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DvbDescriptorsTest extends DvbSiRigTest {
  @Test
  void aServiceGoesByItsNumberUntilItsSdtComesAndGoesWithItsEvents() throws IOException {
    byte[] events = eit(0x50, 0, 0, 0, 0, 0x50, event(1, 0, 30, "A"));
    air.deliver(events);
    assertThat(services()).containsExactly("- 1");
    air.deliver(SDT);
    air.deliver(nit(0, "5f04 00000028 8304 0001 fc0c"));
    assertThat(services()).containsExactly("12 One");
    restart();
    air.deliver(events);
    assertThat(services()).as("the parts that have not come again").containsExactly("12 One");
    air.deliver(nit(0), sdt(0x42, 7, 1, service(2, 0, "Two")));
    assertThat(services()).containsExactly("- Two");
    air.deliver(sdt(0x42, 7, 2, service(1, 0, "One")));
    assertThat(listing()).isEmpty();
    air.deliver(events);
    assertThat(listing()).containsExactly("0 A");
  }

  @ParameterizedTest
  @CsvSource({
    "5f04 00000028 8304 0001 fc0c,12 One",
    "5f04 0000233a 8308 0009 fc01 0001 ff21,801 One",
    "5f04 00000029 8304 0001 c7d0,2000 One",
    "5f04 00000029 8304 0001 c001 870b 01 01 41 4e4f52 04 0001 fc09,9 One",
    "8304 0001 fc0c,12 One",
    "5f04 00000002 8304 0001 fc0c,- One",
    "5f04 00000028 5f04 000000c0 8304 0001 fc0c,- One",
    "5f04 00000028 8304 0001 7c0c,"
  })
  void aChannelNumberMeansWhatItsSpecifierSays(String descriptors, String listed) {
    air.deliver(nit(0, descriptors), SDT);
    assertThat(services()).isEqualTo(listed == null ? List.of() : List.of(listed));
  }

  // The first two are the examples of EN 300 468 6.2.13.
  @ParameterizedTest
  @CsvSource({
    "430b 01175725 0192 81 0274500 3,DVB_S,11757250000",
    "440b 03120000 fff2 03 0068750 f,DVB_C,312000000",
    "430b 01175725 0192 86 0274500 3,DVB_S2,11757250000",
    "5a0b 02d34440 1f 85 52 ffffffff,DVB_T,474000000",
    "5a0b ffffffff 1f 85 52 ffffffff,DVB_T,0",
    "7f0d 04 00 8001 0364 0001 03043dc0 00,DVB_T2,506096000"
  })
  void aTuningHasTheTripletAndTheFrequency(
      String descriptor, TransportStreamService.DeliverySystem system, long hertz) {
    air.deliver(nit(0, descriptor), SDT);
    TransportStreamService tuning = tuning();
    assertThat(
            List.of(
                tuning.originalNetworkId().orElseThrow(),
                tuning.transportStreamId(),
                tuning.serviceId()))
        .containsExactly(0x1234, 7, 1);
    assertThat(tuning.deliverySystem()).isEqualTo(system);
    assertThat(tuning.frequency().orElse(0)).isEqualTo(hertz);
    assertThat(tuning.deliverySystemDescriptors()).isEqualTo(join(descriptor));
  }

  @Test
  void textsAreJoinedAcrossDescriptorsEvenWithinACharacter() {
    Content content =
        contentOf(
            "4d",
                sized(
                    ascii("ger"),
                    sized("86", ascii("Tat"), "87", ascii("ort")),
                    sized(ascii("Folge 3"))),
            "4e",
                sized(
                    "11",
                    ascii("ger"),
                    sized("00", sized(ascii("ller"))),
                    sized("15 a4", ascii("t."))),
            "4e",
                sized(
                    "01",
                    ascii("ger"),
                    sized(sized(ascii("Regie")), sized(ascii("M"), "c875")),
                    sized("15", ascii("Es ist sp"), "c3")),
            "4d", sized(ascii("eng"), sized(ascii("Crime scene")), "00"));
    assertThat(content.names().byLanguage()).isEqualTo(Map.of("de", "Tatort", "en", "Crime scene"));
    assertThat(content.descriptions().in(List.of("deu"))).isEqualTo("Folge 3\nEs ist spät.");
    assertThat(content.credits()).hasToString("[DIRECTOR Müller]");
  }

  @Test
  void anItemWithNoFieldStaysInTheDescription() {
    Content content =
        contentOf(
            title("A"),
            "4e",
            sized(
                "00",
                ascii("ger"),
                sized(
                    sized(ascii("Land")), sized(ascii("Italien")),
                    sized(ascii("Folge")), sized(ascii("3/6")),
                    sized(ascii("Jahr")), sized(ascii("unbekannt")),
                    sized(ascii("Darsteller:")), sized(ascii("A B, C D"))),
                "00"));
    assertThat(content.descriptions()).hasToString("Land: Italien\nJahr: unbekannt");
    assertThat(content.episode()).hasValue(3);
    assertThat(content.credits()).hasToString("[ACTOR A B, ACTOR C D]");
  }

  @ParameterizedTest
  @CsvSource({
    "f301,[SUBTITLES]",
    "f324,[SUBTITLES]",
    "f302,[]",
    "f330,[]",
    "f203,[]",
    "f240,[AUDIO_DESCRIPTION]",
    "f4d2,[AUDIO_DESCRIPTION]",
    "f4c2,[]",
    "f4da,[]",
    "f647,[AUDIO_DESCRIPTION]",
    "f643,[]",
    "1908,[AUDIO_DESCRIPTION]",
    "0908,[]"
  })
  void componentsTellOfSubtitlesAndAudioDescription(String type, String flags) {
    assertThat(contentOf(title("A"), "5006", type, "01", ascii("eng")).flags()).hasToString(flags);
  }

  @Test
  void readsGenresRatingsComponentsAndCrids() {
    air.deliver(nit(0, "73", sized(ascii("tv.example"))));
    Content content =
        contentOf(
            title("A"),
            "5406 4300 1c00 f100",
            "5508",
            ascii("FRA"),
            "09",
            ascii("ESP"),
            "10",
            "5006 f103 01",
            ascii("eng"),
            "5006 f444 02",
            ascii("fre"),
            "5006 f310 03",
            ascii("ita"),
            "76",
            sized("04", sized(ascii("/P1")), "c8", sized(ascii("Other.example/S2"))));
    assertThat(content.genres())
        .map(Texts::toString)
        .containsExactly("Football / Soccer", "Movie / Drama");
    assertThat(content.ratings())
        .map(one -> one.system() + " " + one.level())
        .containsExactly("age 12", "dvb:ESP 16");
    assertThat(content.audioLanguages().values()).containsExactly("fr");
    assertThat(content.globalId()).contains("crid://tv.example/p1");
    assertThat(content.seriesId()).contains("crid://other.example/s2");
    assertThat(content.element().children("Descriptor").get(1).text()).isEqualTo("43001c00f100");
  }

  @Test
  void aSettingNamesTheTableOfANetworkThatDeclaresNone() throws IOException {
    Object[] latin1 = {title("Caf\u00e9")};
    assertThat(contentOf(latin1).names()).hasToString("CafØ");
    receiver.settings.put("characterTable", new String[] {"ISO-8859-5", "0x1234:iso8859-1"});
    restart();
    assertThat(contentOf(latin1).names()).hasToString("Café");
  }

  @Test
  void damageCostsOnlyItsOwnDescriptorOrSection() {
    air.deliver(
        SDT,
        eit(0x50, 0, 0, 16, 0, 0x50, event(1, 0, 30, 0, "5403 100020", title("A"), "4e09 00")),
        eit(0x50, 0, 8, 16, 8, 0x50, event(2, 200, 30, "B"), "0003 f49e 120000 003000 0fff"),
        eit(0x50, 0, 16, 16, 16, 0x50, event(4, 400, 30, "D")));
    assertThat(listing()).containsExactly("0 A", "400 D");
    assertThat(findings.codes()).containsOnly("tables.bad-descriptor", "tables.bad-section");
  }
}
