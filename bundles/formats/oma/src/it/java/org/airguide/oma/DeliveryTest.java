package org.airguide.oma;

import static org.airguide.oma.OmaBytes.entry;
import static org.airguide.oma.OmaBytes.published;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.sgdd;
import static org.airguide.oma.OmaBytes.transport;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.model.Service;
import org.airguide.api.model.SessionDescription;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.Encoding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryTest extends OmaRigTest {
  private static final Flow SECOND = Flow.parse("udp://233.252.0.2:5000");
  private static final Flow THIRD = Flow.parse("udp://233.252.0.3:5000");
  private static final String SGDU = "application/vnd.oma.bcast.sgdu";
  private static final String SGDD = "application/vnd.oma.bcast.sgdd+xml";

  private void sendPlain(Flow flow, int tsi, long toi, byte[] object) throws IOException {
    FluteSender sender = rig.session(tsi).withoutFileTable().build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of("", object));
    rig.send(flow, sender);
  }

  /** Sends an FDT written by hand, in one packet laid out as in RFC 3926 3.4.1 and 5.1. */
  private void sendTable(int tsi, int instance, String attributes, int... tois) {
    String files =
        IntStream.of(tois)
            .mapToObj(toi -> "<File TOI='" + toi + "' Content-Location='f" + toi + "'/>")
            .collect(Collectors.joining());
    byte[] xml =
        OmaBytes.bytes(
            "<FDT-Instance Expires='@+900' Content-Type='"
                + SGDD
                + "' "
                + attributes
                + ">"
                + files
                + "</FDT-Instance>");
    String header =
        "10100800 00000000 %04x 0000 c01%05x 4004 %012x 0000 0578 00000040 0000 0000"
            .formatted(tsi, instance, xml.length);
    rig.inject(OmaRig.ENTRY, ByteBuffer.wrap(OmaBytes.join(Hex.bytes(header), xml)));
    rig.settle();
  }

  @ParameterizedTest
  @CsvSource({
    SGDD + "," + SGDU,
    "application/sgdd,application/sgdu",
    "application/bcast-sgdd,application/bcast-sgdu",
    "text/xml,application/bcast-serviceguide"
  })
  void theDescriptorLeadsToDeliverySessionsUnderEveryMimeType(
      String descriptorType, String unitType) throws IOException {
    rig.send(
        OmaRig.ENTRY,
        1,
        1,
        descriptorType,
        OmaBytes.bytes(
            sgdd(
                "d",
                1,
                entry(
                    transport(SECOND, 5, "srcIpAddress='198.51.100.9'"),
                    "transportObjectID='1'",
                    "s:0"))));
    assertThat(rig.openFlows()).containsExactlyInAnyOrder(OmaRig.ENTRY, SECOND);
    rig.send(SECOND, 5, 1, unitType, published(service("s", "")));
    assertThat(rig.get("s", Service.class).key().origin()).isEqualTo(OmaRig.ORIGIN);
    assertThat(rig.completeness().isComplete()).isTrue();
    rig.descriptor(sgdd("d", 2, entry(transport(THIRD, 5, ""), "", "s:0")));
    assertThat(rig.openFlows()).containsExactlyInAnyOrder(OmaRig.ENTRY, THIRD);
  }

  @Test
  void aTransportMayFollowItsUnits() throws IOException {
    rig.descriptor(
        sgdd(
            "d",
            1,
            entry("", "", "s:0")
                .replace("</DescriptorEntry>", transport(SECOND, 5, "") + "</DescriptorEntry>")));
    assertThat(rig.openFlows()).contains(SECOND);
  }

  @Test
  void aDescriptorDoesNotWidenTheSourceOfItsEntryPoint() throws IOException {
    String chosen = "udp://192.0.2.1@233.252.0.1:4090";
    restartWith("entryPoints", chosen);
    rig.descriptor(sgdd("d", 1, entry(transport(OmaRig.ENTRY, 5, ""), "", "s:0")));
    assertThat(rig.openFlows()).containsExactly(Flow.parse(chosen));
  }

  @Test
  void aDescriptorCannotOpenSessionsOrDeclareUnitsWithoutLimit() throws IOException {
    IntFunction<String[]> entries =
        count ->
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        entry(
                            transport(new Flow(null, SECOND.destination(), 1 + i % 300), 1, ""),
                            "",
                            "s:0"))
                .toArray(String[]::new);
    rig.descriptor(sgdd("one", 1, entries.apply(300)));
    assertThat(rig.openFlows()).hasSize(256);
    rig.findings.clear();
    rig.descriptor(sgdd("two", 1, entries.apply(7893)));
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("past the limit of 8192 declared units");
  }

  @Test
  void unitsNeedNoDescriptorAndMayBeGzippedWithOrWithoutSayingSo() throws IOException {
    FluteSender sender = rig.session(9).build();
    sender.add(OutgoingFile.of("a.xml", published(service("a", "")), Encoding.GZIP));
    sender.add(OutgoingFile.of("b", Compression.GZIP.compress(published(service("b", "")))));
    rig.send(OmaRig.ENTRY, sender);
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void plainAlcNeedsNoFileTable() throws IOException {
    restartWith("entryPoints", OmaRig.ORIGIN + "?alc");
    sendPlain(
        OmaRig.ENTRY,
        1,
        1,
        OmaBytes.bytes(
            sgdd(
                "d",
                1,
                entry(transport(SECOND, 5, "hasFDT='false'"), "transportObjectID='0'", "s:0"))));
    sendPlain(SECOND, 5, 8, published(service("s", "")));
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void aDraftDescriptorsSessionMayBeFluteOrPlainAlc() throws IOException {
    rig.descriptor(
        sgdd(
            "d",
            1,
            entry(
                "<Transport IpAddress='233.252.0.2' Port='5000' SessionID='5'/>",
                "",
                "a:0",
                "b:0")));
    sendPlain(SECOND, 5, 1, OmaBytes.draft(service("a", "")));
    rig.send(SECOND, 5, 2, "application/sgdu", OmaBytes.draft(service("b", "")));
    assertThat(rig.serviceIds()).containsExactly("a", "b");
  }

  @Test
  void aSplitToiShowsANewVersionByItselfAndAnOldOneIsNotTaken() throws IOException {
    rig.descriptor(
        sgdd(
            "d",
            1,
            entry(
                transport(SECOND, 5, ""),
                "transportObjectID='" + 0x3FF + "' versionIDLength='8'",
                "s:1")));
    sendPlain(SECOND, 5, 0x3FF, published(service("s", 1, "", "declared")));
    sendPlain(SECOND, 5, 0x300, published(service("s", 2, "", "wrapped")));
    sendPlain(SECOND, 5, 0x3FE, published(service("old", "")));
    assertThat(rig.nameOf("s")).isEqualTo("wrapped");
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void aFileTableMaySplitTheToiOfADescriptor() throws IOException {
    sendTable(1, 1, "Version-ID-Length='4'", 0x11);
    sendPlain(OmaRig.ENTRY, 1, 0x11, OmaBytes.bytes(sgdd("d", 1, entry("", "", "a:0"))));
    sendPlain(OmaRig.ENTRY, 1, 0x12, OmaBytes.bytes(sgdd("d", 2, entry("", "", "a:0", "b:0"))));
    assertThat(rig.completeness().declared()).isEqualTo(2);
  }

  @Test
  void aFullFileTableSaysWhichDescriptorsToAwaitAndWhichAreGone() throws IOException {
    sendTable(1, 1, "FullFDT='true'", 1, 2);
    sendPlain(OmaRig.ENTRY, 1, 1, OmaBytes.bytes(sgdd("one", 1, entry("", "", "a:0"))));
    rig.give(service("a", ""), service("b", ""));
    assertThat(rig.completeness())
        .extracting(Completeness::isComplete, Completeness::awaitedDescriptors)
        .containsExactly(false, 1);
    sendPlain(OmaRig.ENTRY, 1, 2, OmaBytes.bytes(sgdd("two", 1, entry("", "", "b:0"))));
    assertThat(rig.completeness().isComplete()).isTrue();
    sendTable(1, 2, "", 1);
    sendTable(1, 0, "FullFDT='true'", 1);
    assertThat(rig.serviceIds())
        .as("a partial or older table withdraws nothing")
        .containsExactly("a", "b");
    sendTable(1, 3, "FullFDT='true'", 1);
    assertThat(rig.serviceIds()).containsExactly("a");
  }

  @Test
  void eachEntryPointHasItsOwnIds() throws IOException {
    restartWith("entryPoints", List.of(OmaRig.ORIGIN, SECOND.toString()));
    rig.give(service("s", 9, "", "first"));
    rig.send(SECOND, 1, 1, SGDU, published(service("s", 1, "", "second")));
    assertThat(rig.services())
        .extracting(one -> one.names() + " " + one.key().origin())
        .containsExactly("first " + OmaRig.ENTRY, "second " + SECOND);
  }

  @ParameterizedTest
  @CsvSource({"ipv4,udp://224.0.23.165:4090", "ff05,udp://[ff05::132]:4090"})
  void theDefaultEntryPointIsFollowedOnAnyTsi(String setting, String address) throws IOException {
    rig.settings.remove("entryPoints");
    restartWith("defaultEntryPoint", setting);
    assertThat(rig.openFlows()).containsExactly(Flow.parse(address));
    rig.send(Flow.parse(address), 77, 1, SGDU, published(service("s", "")));
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          services  | one   | <ServiceCriteria>one</ServiceCriteria>                          | <ServiceCriteria>two</ServiceCriteria>
          genres    | news  | <GenreGroupingCriteria href="http://www.atsc.org/genre-cs/:35"/> | <GenreGroupingCriteria>Sport</GenreGroupingCriteria>
          providers | 00101 | <BSMSelector idRef="home"/>                                     | <ServiceProviderCriteria>Other</ServiceProviderCriteria>
          """)
  void onlyTheGroupsOfInterestAreOpenedAndCounted(
      String setting, String value, String ours, String others) throws IOException {
    restartWith(setting, value);
    rig.descriptor(
        sgdd(
            "d",
            1,
            "<BSMList><BSMSelector id='home'><BSMFilterCode type='1'><NetworkCode3GPP mobileCountryCode='001' mobileNetworkCode='01'/></BSMFilterCode></BSMSelector></BSMList>",
            entry(
                "<GroupingCriteria>" + ours + "</GroupingCriteria>" + transport(SECOND, 5, ""),
                "transportObjectID='1'",
                "a:0"),
            entry(
                "<GroupingCriteria>" + others + "</GroupingCriteria>" + transport(SECOND, 5, ""),
                "transportObjectID='2'",
                "b:0"),
            entry(
                "<GroupingCriteria>" + others + "</GroupingCriteria>" + transport(THIRD, 5, ""),
                "transportObjectID='1'",
                "c:0")));
    assertThat(rig.openFlows()).containsExactlyInAnyOrder(OmaRig.ENTRY, SECOND);
    rig.send(SECOND, 5, 1, SGDU, published(service("a", "")));
    rig.send(SECOND, 5, 2, SGDU, published(service("b", "")));
    assertThat(rig.serviceIds()).containsExactly("a");
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void theNextHoursMoveOnWithTheClock() throws IOException {
    restartWith("hoursAhead", 2);
    String hours =
        "<GroupingCriteria><TimeGroupingCriteria startTime='@%+d' endTime='@%+d'/></GroupingCriteria>";
    FluteSender announcement = rig.session(1).build();
    announcement.add(
        OutgoingFile.of(
            "sgdd",
            OmaBytes.bytes(
                sgdd(
                    "d",
                    1,
                    entry(
                        hours.formatted(0, 180) + transport(SECOND, 5, ""),
                        "transportObjectID='1'",
                        "a:0"),
                    entry(
                        hours.formatted(180, 360) + transport(THIRD, 5, ""),
                        "transportObjectID='1'",
                        "b:0")))));
    rig.send(OmaRig.ENTRY, announcement);
    rig.send(SECOND, 5, 1, SGDU, published(service("a", "")));
    assertThat(rig.openFlows()).containsExactlyInAnyOrder(OmaRig.ENTRY, SECOND);
    assertThat(rig.completeness().isComplete()).isTrue();
    rig.pass(Duration.ofHours(3));
    rig.send(OmaRig.ENTRY, announcement);
    assertThat(rig.openFlows()).containsExactlyInAnyOrder(OmaRig.ENTRY, THIRD);
    assertThat(rig.completeness().missing()).isEqualTo(1);
  }

  @Test
  void anUnchangedUnitIsNotTakenAgainEvenAfterARestartAndNothingIsWritten() throws IOException {
    FluteSender carousel = rig.session(1).build();
    carousel.add(
        OutgoingFile.of(
            "sgdd", OmaBytes.bytes(sgdd("d", 1, entry("", "transportObjectID='2'", "s:0")))));
    // Its bare ampersand gives a finding each time that it is parsed.
    carousel.add(OutgoingFile.of("sgdu", published(service("s", 0, "", "R & B"))));
    rig.send(OmaRig.ENTRY, carousel);
    rig.send(OmaRig.ENTRY, carousel);
    rig.restart();
    rig.send(OmaRig.ENTRY, carousel);
    rig.pass(Duration.ofHours(2));
    assertThat(rig.findings.codes()).containsExactly("oma.bare-ampersand");
    assertThat(rig.folder.resolve("store/guide.db-wal")).isEmptyFile();
    assertThat(rig.completeness().isComplete()).isTrue();
  }

  @Test
  void aUnitIsTakenAgainWhenWhatItHoldsIsDeclaredAnew() throws IOException {
    FluteSender carousel = rig.session(5).build();
    carousel.add(OutgoingFile.of("sgdu", published(service("a", ""), service("b", ""))));
    for (int version = 1; version <= 3; version++) {
      String[] declared = version == 2 ? new String[] {"a:0"} : new String[] {"a:0", "b:0"};
      rig.descriptor(
          sgdd("d", version, entry(transport(SECOND, 5, ""), "transportObjectID='1'", declared)));
      rig.send(SECOND, carousel);
      assertThat(rig.serviceIds()).hasSize(declared.length);
    }
  }

  @Test
  void envelopesOf3gppAreOpenedAndThoseOf3gpp2AreNamed() throws IOException {
    byte[] envelope =
        OmaBytes.bytes(
            "<metadataEnvelope xmlns='urn:3gpp:metadata:2005:MBMS:envelope'>"
                + "<item metadataURI='x' version='4' validUntil='2030-05-02T00:00:00Z'><metadataFragment><![CDATA["
                + service("s", "")
                + "]]></metadataFragment></item>"
                + "<item metadataURI='s.sdp' version='4'><metadataFragment>v=0</metadataFragment></item></metadataEnvelope>");
    rig.unit(
        OmaBytes.join(
            Hex.bytes(
                "0000 0002 00000001 00000000 0000 00000002 00000000 0006 00000002 abcd 00000001"),
            envelope));
    assertThat(rig.get("s", Service.class).validity().end())
        .contains(Instant.parse("2030-05-02T00:00:00Z"));
    assertThat(rig.get("s.sdp", SessionDescription.class).version()).isEqualTo(4);
    assertThat(rig.findings.codes()).containsExactly("oma.3gpp2-envelope");
  }

  private static String referral(String id, String serviceClass, Flow flow, String files) {
    return ("<Access id='%s' version='0'><AccessType><BroadcastServiceDelivery><SessionDescription><SDP>v=0\nt=0 0\na=flute-tsi:1\n"
            + "m=application %d FLUTE/UDP 0\nc=IN IP4 %s/1</SDP></SessionDescription>%s</BroadcastServiceDelivery></AccessType>"
            + "<ServiceClass>urn:oma:bcast:oma_bsc:%s:1.0</ServiceClass></Access>")
        .formatted(id, flow.port(), flow.destination().getHostAddress(), files, serviceClass);
  }

  @Test
  void aComplementaryGuideSharesIdsAndAStandAloneOneDoesNot() throws IOException {
    rig.give(
        service("s", ""), referral("more", "csg", SECOND, ""), referral("other", "sg", THIRD, ""));
    rig.send(
        SECOND,
        1,
        1,
        SGDU,
        published(OmaBytes.schedule("day", "s", "", OmaBytes.showing("c", 0, 30))));
    rig.send(THIRD, 1, 1, SGDU, published(service("s", "")));
    assertThat(rig.programmes("s")).hasSize(1);
    assertThat(rig.ask(GuideView::origins)).containsExactly(OmaRig.ORIGIN, THIRD.toString());
  }

  @Test
  void aCycleOfGuidesEndsWhenItsRootLetsGo() throws IOException {
    rig.give(referral("next", "sg", SECOND, ""));
    rig.send(SECOND, 1, 1, SGDU, published(referral("next", "sg", THIRD, "")));
    rig.send(
        THIRD,
        1,
        1,
        SGDU,
        published(referral("back", "sg", SECOND, ""), referral("root", "csg", OmaRig.ENTRY, "")));
    assertThat(rig.openFlows()).hasSize(3);
    assertThat(rig.findings.codes()).containsOnly("guide.referral-ignored");
    rig.give("<Access id='next' version='1'/>");
    assertThat(rig.openFlows()).containsExactly(OmaRig.ENTRY);
  }

  @Test
  void anAccessMayDescribeTheFilesOfAPlainSession() throws IOException {
    byte[] unit = published(service("s", ""));
    String files =
        "<FileDescription FEC-OTI-FEC-Encoding-ID='0' FEC-OTI-Maximum-Source-Block-Length='64' FEC-OTI-Encoding-Symbol-Length='1400'>"
            + "<File TOI='1' Content-Location='sgdu' Content-Length='"
            + unit.length
            + "'/></FileDescription>";
    rig.give(referral("more", "csg", SECOND, files));
    FluteSender sender = rig.session(1).withoutFileTable().withoutExtFti().build();
    sender.add(OutgoingFile.of("", unit));
    rig.send(SECOND, sender);
    assertThat(rig.serviceIds()).containsExactly("s");
  }

  @Test
  void aRecordingIsPutTogetherInAnyOrderAndOpensNothing() throws IOException {
    rig.settings.remove("entryPoints");
    rig.restart();
    Flow complement = Flow.parse("udp://233.252.0.4:5000");
    List<Map.Entry<Flow, byte[]>> objects =
        List.of(
            Map.entry(THIRD, published(service("more", ""))),
            Map.entry(
                complement,
                OmaBytes.bytes(sgdd("c", 1, entry(transport(THIRD, 1, ""), "", "more:0")))),
            Map.entry(SECOND, published(service("s", ""), referral("link", "csg", complement, ""))),
            Map.entry(
                OmaRig.ENTRY,
                OmaBytes.bytes(
                    sgdd("d", 1, entry(transport(SECOND, 1, ""), "", "s:0", "link:0")))));
    rig.receiver.addFormat(
        new RecordingFormat() {
          @Override
          public boolean recognises(byte[] head) {
            return true;
          }

          @Override
          public void replay(InputStream in, String name, TimedDatagramSink sink)
              throws IOException {
            sink.advanceTo(OmaRig.NOON.toEpochMilli() * 1000);
            for (Map.Entry<Flow, byte[]> object : objects) {
              FluteSender sender = rig.session(1).build();
              sender.add(OutgoingFile.of("object", object.getValue()));
              while (sender.next(OmaRig.NOON)) {
                sink.accept(
                    new Flow(
                        Flow.address("192.0.2.1"),
                        object.getKey().destination(),
                        object.getKey().port()),
                    sender.datagram());
              }
            }
          }
        });
    rig.receiver.replay(new ByteArrayInputStream(new byte[1]), "recording");
    assertThat(rig.ask(GuideView::origins)).containsExactly(OmaRig.ORIGIN);
    assertThat(rig.serviceIds()).containsExactly("more", "s");
    assertThat(rig.completeness().isComplete()).isTrue();
    assertThat(rig.openFlows()).isEmpty();
  }
}
