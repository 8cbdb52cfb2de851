package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.ipdc.EsgBytes.esg;
import static org.airguide.ipdc.EsgBytes.item;
import static org.airguide.ipdc.EsgBytes.md5;
import static org.airguide.ipdc.EsgBytes.provider;
import static org.airguide.ipdc.EsgBytes.providers;
import static org.airguide.ipdc.EsgBytes.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.host.Location;
import org.airguide.api.model.SessionDescription;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.MockNameServer;
import org.airguide.fixtures.MockServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver against a server whose answers are written by hand from clause 10. */
class InteractiveTest extends IpdcRigTest {
  private static final byte[] INIT = EsgBytes.init(EsgBytes.RAW_INIT);
  private static final String INIT_LINE = line("IAInitContainer", "ia:1", INIT, "");

  /** The answer to each query whose form has some text. */
  private final Map<String, MockServer.Script> answers = new ConcurrentHashMap<>();

  private MockServer server;

  @BeforeEach
  void listen() throws IOException {
    server =
        new MockServer(
            call ->
                answers.entrySet().stream()
                    .filter(
                        answer ->
                            !call.target().equals("/dead") && call.body.contains(answer.getKey()))
                    .max(Comparator.comparingInt(answer -> answer.getKey().length()))
                    .map(Map.Entry::getValue)
                    .orElse(lost -> lost.reply(404, ""))
                    .answer(call));
    container("ia:1", INIT);
    bootstrap(esg("web", "", 1), EsgBytes.onWeb(1, 2, server.url("/list")));
    rig.settings.remove("bootstrap");
  }

  @AfterEach
  void stopListening() throws IOException {
    server.close();
  }

  @Test
  void anInteractiveGuideComesByItsListAndOnlyChangesAreFetched() throws IOException {
    byte[] first = EsgBytes.container(service("a", "A"), service("x", "Unlisted"));
    byte[] second = EsgBytes.container(service("b", "B"));
    String one =
        subList(
            1,
            10,
            INIT_LINE
                + line("IAContainer", "ia:2", first, "<IAFragment ID='a' MD5='-'/>")
                + line("IAContainer", "ia:3", second, ""));
    list(10, one, "<SubList subListID='2' lastupdatedSL='10'/>");
    answers.put(
        "containerID=ia:2,ia:3",
        multipart("application/vnd.dvb.esgcontainer", Compression.GZIP.compress(second), first));
    byte[] third = EsgBytes.container(service("c", "C"));
    answers.put(
        "Unencoded,GZip&subListID=2",
        call ->
            call.reply(
                200,
                listOf(
                    10,
                    subList(
                        2,
                        10,
                        line("IAContainer", "ia:4", third, "")
                            + "<AccessPoint>/elsewhere</AccessPoint>"))));
    container("ia:4", third);
    follow();
    assertThat(rig.names()).containsExactly("A", "B", "C");
    assertThat(rig.isComplete()).isTrue();
    assertThat(server.calls()).map(call -> call.line.split(" ")[0]).containsOnly("POST");
    assertThat(server.calls()).last().matches(call -> call.target().equals("/elsewhere"));
    assertThat(asked("type=DeliveryList").get(0))
        .isEqualTo(
            "type=DeliveryList&accept-container-encoding=GZip,Unencoded&accept-xmlfragment-encoding=Unencoded,GZip");

    byte[] changed = EsgBytes.container(service("b", "B2"));
    list(
        11,
        subList(1, 11, INIT_LINE + line("IAContainer", "ia:3", changed, "")),
        "<SubList subListID='2' lastupdatedSL='10'/>");
    container("ia:3", changed);
    int before = server.calls().size();
    rig.pass(Duration.ofSeconds(590));
    assertThat(server.calls()).hasSize(before);
    rig.pass(Duration.ofSeconds(111));
    assertThat(rig.names()).containsExactly("B2", "C");
    assertThat(server.calls().subList(before, server.calls().size()))
        .map(call -> call.body.replaceFirst(".*&", ""))
        .containsExactly("LASTUPDATED=10", "containerID=ia:3");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void notModifiedSaysWhenToAskAgainAndARestartFetchesNothingThatIsHeld() throws IOException {
    oneService("A");
    follow();
    answers.put("Unencoded,GZip&LASTUPDATED=10", call -> call.reply(304, "", "Retry-After: 7200"));
    rig.pass(Duration.ofMinutes(12));
    rig.pass(Duration.ofMinutes(110));
    assertThat(asked("LASTUPDATED")).hasSize(1);
    rig.pass(Duration.ofMinutes(11));
    assertThat(asked("LASTUPDATED")).hasSize(2);
    rig.close();
    rig.start();
    assertThat(rig.isComplete()).isTrue();
    assertThat(asked("containerID=ia:2")).hasSize(1);
  }

  @Test
  void fragmentsComeBareOrInContainersMadeOnDemand() throws IOException {
    byte[] bare = service("a,1", "Bare").getBytes(UTF_8);
    byte[] event = "<ScheduleEvent><ServiceRef IDRef='b'/></ScheduleEvent>".getBytes(UTF_8);
    byte[] sdp = "v=0\r\n".getBytes(UTF_8);
    String fragment = "<%s ID='%s' MD5='%s' %s/>";
    String stays =
        INIT_LINE
            + fragment.formatted("Fragment", "a,1", md5(bare), "")
            + fragment.formatted("Fragment", "e", md5(event), "");
    list(
        10,
        subList(
            0,
            10,
            stays
                + fragment.formatted("Fragment", "a.sdp", md5(sdp), "mimeType='application/sdp'")
                + "<IAContainer size='1' MD5='-'>"
                + fragment.formatted(
                    "IAFragment",
                    "b",
                    md5(service("b", "Wrapped").getBytes(UTF_8)),
                    "transportID='1'")
                + "</IAContainer>"));
    answers.put(
        "type=ESGFragment&accept-xmlfragment-encoding=Unencoded&fragmentID=a%2C1,e,a.sdp",
        multipart("text/xml", sdp, Compression.GZIP.compress(bare), event));
    answers.put(
        "type=ESGContainer&accept-container-encoding=GZip&accept-xmlfragment-encoding=Unencoded&fragmentID=b",
        call -> call.reply(200, EsgBytes.container(service("b", "Wrapped"))));
    follow();
    assertThat(rig.names()).containsExactly("Bare", "Wrapped");
    assertThat(rig.get("a.sdp", SessionDescription.class).text()).startsWith("v=0");
    assertThat(rig.findings.all()).isEmpty();
    list(11, subList(0, 11, stays));
    rig.pass(Duration.ofMinutes(12));
    assertThat(rig.names()).containsExactly("Bare");
    assertThat(asked("fragmentID")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWrongMd5CostsNothingThatIsHeldAndBringsANewList(boolean inTheHeader) throws IOException {
    oneService("A");
    follow();
    byte[] next = EsgBytes.container(service("a", "B"));
    list(11, subList(0, 11, INIT_LINE + line("IAContainer", "ia:2", next, "")));
    byte[] other = EsgBytes.container(service("a", "Wrong"));
    answers.put(
        "containerID=ia:2",
        call -> call.reply(200, other, "Content-MD5: " + md5(inTheHeader ? next : other)));
    rig.pass(Duration.ofMinutes(12));
    assertThat(rig.names()).containsExactly("A");
    assertThat(rig.isComplete()).isFalse();
    assertThat(rig.findings.codes())
        .containsExactly(inTheHeader ? "ipdc.query-failed" : "ipdc.digest-mismatch");
    container("ia:2", next);
    rig.pass(Duration.ofSeconds(45));
    assertThat(rig.names()).containsExactly("B");
    assertThat(asked("type=DeliveryList"))
        .hasSize(3)
        .last()
        .asString()
        .doesNotContain("LASTUPDATED");
  }

  @Test
  void alternativeAccessPointsStandInForOneThatFails() throws IOException {
    oneService("A");
    bootstrap(
        esg("web", "", 1),
        EsgBytes.onWeb(1, 2, server.url("/dead"), server.url("/dead"), server.url("/list")));
    follow();
    assertThat(rig.names()).containsExactly("A");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void aServerThatHasOnlyBimIsRefusedByName() throws IOException {
    byte[] bim = EsgBytes.init(EsgBytes.BIM_INIT);
    list(
        10,
        subList(
            0,
            10,
            line("IAInitContainer", "ia:1", bim, "") + line("IAContainer", "ia:2", bim, "")));
    container("ia:1", bim);
    follow();
    assertThat(asked("ia:2")).isEmpty();
    assertThat(rig.findings.all()).singleElement().asString().contains("BiM");
  }

  @Test
  void aBroadcastInBimGivesWayToTheInteractiveGuide() throws IOException {
    oneService("A");
    onAir(esg("air", "", 1) + esg("web", "", 2), EsgBytes.onWeb(2, 2, server.url("/list")));
    assertThat(server.calls()).isEmpty();
    rig.send(item(1, 0, EsgBytes.init(EsgBytes.BIM_INIT)));
    assertThat(rig.names()).containsExactly("A");
  }

  @Test
  void whatTheBroadcastFailsToBringIsRepairedAfterAWhile() throws IOException {
    byte[] lost = EsgBytes.container(service("b", "Lost"));
    container("urn:dvb:ipdc:esg:cid:1", INIT);
    container("urn:dvb:ipdc:esg:cid:3", lost);
    onAir(esg("air", "", 1, 2), EsgBytes.onWeb(2, 0, server.url("/repair")));
    rig.send(
        IpdcRig.GUIDE,
        rig.sender(1, EsgBytes.init(), item(2, 0, service("a", "Heard")), item(3, 0, lost)),
        datagram -> datagram.contains("Heard") || datagram.contains("FDT-Instance"));
    rig.pass(Duration.ofSeconds(59));
    assertThat(server.calls()).isEmpty();
    rig.pass(Duration.ofSeconds(2));
    assertThat(rig.names()).containsExactly("Heard", "Lost");
    assertThat(rig.isComplete()).isTrue();
    assertThat(server.calls())
        .map(call -> call.body)
        .containsExactly(
            "type=ESGContainer&containerID=urn:dvb:ipdc:esg:cid:1&accept-container-encoding=GZip",
            "type=ESGContainer&containerID=urn:dvb:ipdc:esg:cid:3&accept-container-encoding=GZip");
  }

  @Test
  void aComplementaryListAddsToTheBroadcastAndSaysWhatToTakeOfIt() throws IOException {
    byte[] extra = EsgBytes.container(service("e", "Extra"));
    container("ia:2", extra);
    list(
        10,
        "<SubList subListID='0' lastupdatedSL='10'><IADeliveryChannel>"
            + INIT_LINE
            + line("IAContainer", "ia:2", extra, "")
            + "</IADeliveryChannel><BCDeliveryChannel>"
            + "<BCContainer containerID='bc:2' size='1' MD5='-'><BCFragment ID='a' MD5='-'/></BCContainer><BCContainer containerID='bc:3' size='1' MD5='-'/></BCDeliveryChannel></SubList>");
    rig.settings.putAll(
        Map.of(
            "tellLocation",
            true,
            "age",
            12,
            "genres",
            "Sport",
            "TerminalInfo/IPDCOperators/home/IPDCKMSID",
            709,
            "TerminalInfo/IPDCOperators/home/IPDCOperatorID",
            4));
    rig.location =
        Location.UNKNOWN
            .with(Location.Code.DVB_NETWORK, "9")
            .with(Location.Code.DVB_H_CELL, "4711")
            .with(Location.Code.MOBILE_COUNTRY, "1");
    onAir(esg("both", "", 1, 2), EsgBytes.onWeb(2, 1, server.url("/list")));
    assertThat(rig.isComplete()).isFalse();
    rig.send(
        EsgBytes.init(),
        item(2, 0, service("a", "A"), service("x", "Unlisted")),
        item(3, 0, service("b", "B")),
        item(4, 0, service("y", "Unlisted")));
    assertThat(rig.names()).containsExactly("A", "B", "Extra");
    assertThat(rig.isComplete()).isTrue();
    assertThat(asked("type=DeliveryList").get(0))
        .endsWith(
            "&IPDCKMSID=709&IPDCOperatorID=4&NetworkID=9&CellID=4711&ServiceGenre=Sport&ParentalGuidance=12");
    rig.pass(Duration.ofSeconds(61));
    assertThat(asked("LASTUPDATED=10")).as("the broadcast has changed").hasSize(1);
  }

  @Test
  void anAddressFromTheAirDoesNotReachThisMachineUnlessAllowed() throws IOException {
    rig.settings.remove("allow");
    onAir(esg("web", "", 2), EsgBytes.onWeb(2, 2, server.url("/list")));
    assertThat(server.calls()).isEmpty();
    assertThat(rig.findings.codes()).containsExactly("ipdc.query-failed");
  }

  @Test
  void anInteractiveGuideIsForItsAreaAndTheLocationIsNotToldUnasked() throws IOException {
    oneService("A");
    bootstrap(
        esg(
            "web",
            "<b:AccessPoint accessPointID='1'><b:GeographicInformation><b:Interactive><b:MCC>1</b:MCC><b:MNC>2</b:MNC></b:Interactive></b:GeographicInformation></b:AccessPoint>"),
        EsgBytes.onWeb(1, 2, server.url("/list")));
    rig.location = Location.UNKNOWN.with(Location.Code.MOBILE_COUNTRY, "999");
    follow();
    assertThat(rig.findings.codes()).containsExactly("ipdc.no-guide");
    rig.location = Location.UNKNOWN.with(Location.Code.MOBILE_COUNTRY, "001");
    rig.pass(Duration.ofSeconds(1));
    assertThat(rig.names()).containsExactly("A");
    assertThat(asked("MCC")).isEmpty();
  }

  @Test
  void theManagementObjectGivesTheEntryPointForThePlace() throws IOException {
    oneService("A");
    bootstrap(
        esg("other", "", 2) + esg("web", "", 1),
        EsgBytes.onWeb(1, 2, server.url("/list")),
        EsgBytes.onWeb(2, 2, server.url("/dead")));
    rig.settings.putAll(
        Map.of(
            "EntryPoints/home/HomeEntryPoint",
            true,
            "EntryPoints/home/BootstrapEntryPointURL",
            server.url("/home"),
            "EntryPoints/home/ESG/ESG_URI",
            "web",
            "EntryPoints/home/DVBNetwork/PlatformID",
            "0xFFF001",
            "EntryPoints/home/DVBNetwork/NetworkID",
            9,
            "EntryPoints/coast/BootstrapEntryPointURL",
            server.url("/coast"),
            "EntryPoints/coast/Region/GPS/latitude",
            54,
            "EntryPoints/coast/Region/GPS/longitude",
            -10,
            "EntryPoints/coast/Region/GPS/radius",
            100,
            "EntryPoints/coast/ESG/ESG_URI",
            "web"));
    rig.start();
    assertThat(rig.names()).containsExactly("A");
    for (double north : new double[] {52, 53.5}) {
      rig.location = Location.UNKNOWN.withPosition(north, -10);
      rig.pass(Duration.ofSeconds(1));
    }
    assertThat(server.calls().stream().filter(call -> call.body.startsWith("type=bootstrap")))
        .map(call -> call.target() + " " + call.body)
        .containsExactly(
            "/home type=bootstrap&platformID=16773121&networkID=9", "/coast type=bootstrap");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void dnsGivesTheEntryPointOfTheNetwork() throws IOException {
    oneService("A");
    try (MockNameServer names = new MockNameServer("0 0 " + server.port() + " localhost")) {
      rig.settings.putAll(
          Map.of(
              "dnsNetwork",
              "001-02",
              "nameServers",
              names.address(),
              "allow",
              List.of("localhost", "127.0.0.1")));
      rig.start();
      assertThat(names.asked()).containsExactly("_dvbipdcservdisc._tcp.mnc002.mcc001.gprs.");
    }
    assertThat(rig.names()).containsExactly("A");
  }

  @Test
  void aWrongSettingIsNamed() throws IOException {
    rig.settings.put("EntryPoints/home/HomeEntryPoint", true);
    rig.start();
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("EntryPoints/home/BootstrapEntryPointURL must be set");
  }

  private void follow() throws IOException {
    rig.settings.put("entryPoints", server.url("/#ipdc"));
    rig.start();
  }

  private void onAir(String guides, String entry) throws IOException {
    rig.settings.put("bootstrap", "ipv4");
    rig.start()
        .send(
            IpdcRig.BOOTSTRAP,
            7,
            EsgBytes.bootstrap(
                providers(provider(IpdcRig.PROVIDER, 1, guides)), EsgBytes.onAir(1, 1), entry));
  }

  private List<String> asked(String text) {
    return server.calls().stream()
        .map(call -> call.body)
        .filter(body -> body.contains(text))
        .toList();
  }

  private void bootstrap(String guides, String... entries) {
    String xml =
        "<BootstrapDescriptorResponse><BootstrapDescriptors IPPlatformID='FFF001'><ESGProviderDescriptors>%s</ESGProviderDescriptors>"
            + "<ESGAccessDescriptor>%s</ESGAccessDescriptor></BootstrapDescriptors></BootstrapDescriptorResponse>";
    answers.put(
        "type=bootstrap",
        call ->
            call.reply(
                200,
                xml.formatted(
                    providers(provider(IpdcRig.PROVIDER, 1, guides)),
                    Base64.getMimeEncoder().encodeToString(EsgBytes.access(entries)))));
  }

  private void oneService(String name) {
    byte[] bytes = EsgBytes.container(service("a", name));
    list(10, subList(0, 10, INIT_LINE + line("IAContainer", "ia:2", bytes, "")));
    container("ia:2", bytes);
  }

  private void container(String id, byte[] bytes) {
    answers.put(
        "containerID=" + id,
        call ->
            call.reply(
                200,
                Compression.GZIP.compress(bytes),
                "Content-Encoding: gzip",
                "Content-MD5: " + md5(bytes)));
  }

  private void list(int version, String... subLists) {
    answers.put(
        "type=DeliveryList",
        call -> call.reply(200, listOf(version, subLists), "Content-Type: text/xml"));
  }

  /** It expires in ten minutes, with a window of 100 seconds. */
  private String listOf(int version, String... subLists) {
    return "<DeliveryList xmlns='urn:dvb:ipdc:esgdl:2008' listID='l' lastupdated='%d' expirationDate='%d' expirationWindow='100'>%s</DeliveryList>"
        .formatted(
            version, rig.now.getEpochSecond() + 2_208_988_800L + 600, String.join("", subLists));
  }

  private static String subList(int id, int version, String lines) {
    return "<SubList subListID='%d' lastupdatedSL='%d'><IADeliveryChannel>%s</IADeliveryChannel></SubList>"
        .formatted(id, version, lines);
  }

  private static String line(String name, String id, byte[] bytes, String fragments) {
    return "<%s containerID='%s' size='%d' MD5='%s'>%s</%1$s>"
        .formatted(name, id, bytes.length, md5(bytes), fragments);
  }

  private static MockServer.Script multipart(String type, byte[]... parts) {
    String body =
        Stream.of(parts)
            .map(
                part ->
                    "--b\r\nContent-Type: %s\r\nContent-MD5: %s\r\n\r\n%s\r\n"
                        .formatted(type, md5(part), new String(part, ISO_8859_1)))
            .collect(Collectors.joining());
    return call ->
        call.reply(
            200,
            (body + "--b--\r\n").getBytes(ISO_8859_1),
            "Content-Type: Multipart/Mixed; boundary=b");
  }
}
