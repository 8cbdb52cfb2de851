package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.sgdu.SgduEntry;

/** Answers the interaction channel (OMA SG 5.4.3, and the draft's 5.5.1.2) for one edition. */
final class SgQueryEndpoint implements HttpEndpoint {
  private static final int UNCHANGED = 16;

  /** What a receiver takes in one unit. */
  private static final int MAX_FRAGMENTS = 65_535;

  private static final int MAX_BYTES = 48 << 20;
  private static final Duration FRESH_FOR = Duration.ofMinutes(15);
  private static final Duration SPREAD = Duration.ofMinutes(5);

  private final OmaEditionIndex index;
  private final OmaOutputDialect dialect;
  private final Flow flow;
  private final URI url;

  SgQueryEndpoint(OmaEditionIndex index, OmaOutputDialect dialect, Flow flow, URI url) {
    this.index = index;
    this.dialect = dialect;
    this.flow = flow;
    this.url = url;
  }

  @Override
  public HttpReply answer(HttpQuery query) {
    boolean posted = query.method().equals("POST");
    if (!posted && !query.method().equals("GET")) {
      return HttpReply.text(405, "a query is a POST, or a GET").with("Allow", "GET, HEAD, POST");
    } else if (query.path().equals("/session.sdp")) {
      return sessionDescription();
    } else if (query.path().length() > 1) {
      return HttpReply.text(404, "nothing is served here");
    } else if (query.body().length > 0
        && !query
            .header("Content-Type")
            .orElse("")
            .matches("(?i)(application/x-www-form-urlencoded.*)?")) {
      return HttpReply.text(415, "a query is application/x-www-form-urlencoded");
    }
    try {
      SgQueryKeys keys =
          new SgQueryKeys(
              FormEncoding.parse(query.query() + "&" + UntrustedText.utf8(query.body())).byKey());
      return dialect.isDraft() && keys.areTheDrafts()
          ? draftAnswer(keys, query.time())
          : publishedAnswer(keys, query.time());
    } catch (MalformedException e) {
      return rejected(
          new QueryRejectedException(
              QueryRejectedException.MALFORMED, String.valueOf(e.getMessage())));
    } catch (QueryRejectedException e) {
      return rejected(e);
    }
  }

  private HttpReply draftAnswer(SgQueryKeys keys, Instant now) throws QueryRejectedException {
    SgQuerySelection selection = new SgQuerySelection(index, keys, now);
    List<IndexedFragment> fragments = selection.fragments(selection.descriptors());
    return fragments.isEmpty()
        ? HttpReply.text(404, "no fragment that is valid now has such an id")
        : withUnit("application/bcast-sgdu", new ByteWriter(), fragments);
  }

  private HttpReply publishedAnswer(SgQueryKeys keys, Instant now) throws QueryRejectedException {
    boolean aboutFragments = keys.areAbout(SgQueryKeys.Subject.FRAGMENTS);
    String type =
        keys.has("type")
            ? keys.of("type").get(0)
            : aboutFragments ? "sgdu" : keys.has("sgddID") ? "sgdd+sgdu" : "sgdd";
    SgQuerySelection selection = new SgQuerySelection(index, keys, now);
    List<IndexedSgdd> descriptors =
        new ArrayList<>(
            keys.isSet("SGEntryPointsOnly")
                ? Collections.singleton(entryPoints())
                : selection.descriptors());
    List<IndexedFragment> fragments =
        aboutFragments || type.endsWith("sgdu")
            ? selection.fragments(descriptors)
            : Collections.emptyList();
    if (!type.startsWith("sgdd")) {
      descriptors.clear();
    } else if (aboutFragments) {
      descriptors.retainAll(
          fragments.stream().map(fragment -> fragment.sgdd).collect(Collectors.toSet()));
    }
    fragments = type.endsWith("sgdu") ? fragments : Collections.emptyList();
    long version = versionOf(descriptors, fragments);
    if (keys.of("lastResponseVersion").contains(Long.toString(version))) {
      return new HttpReply(
          200,
          "application/octet-stream",
          response(UNCHANGED, version, Collections.emptyList(), now).toByteArray());
    }
    return withUnit("application/octet-stream", response(0, version, descriptors, now), fragments);
  }

  private ByteWriter response(
      int status, long version, List<IndexedSgdd> descriptors, Instant now) {
    XmlElement validity =
        dialect
            .element("ResponseValidity")
            .withAttribute("expirationTime", NtpTime.seconds(now.plus(FRESH_FOR)))
            .withAttribute("timeWindow", SPREAD.getSeconds());
    String text =
        new String(
            XmlWriter.document(
                root(status).withAttribute("lastResponseVersion", version).plus(validity)),
            UTF_8);
    int inside = text.indexOf("<ResponseValidity");
    ByteWriter out = new ByteWriter().bytes(text.substring(0, inside).getBytes(UTF_8));
    descriptors.forEach(sgdd -> out.bytes(sgdd.element));
    return out.bytes(text.substring(inside).getBytes(UTF_8));
  }

  /**
   * The draft's unit has 16-bit offsets, so it takes the fragments that fit, and a header counts
   * the rest.
   */
  private HttpReply withUnit(String contentType, ByteWriter out, List<IndexedFragment> fragments)
      throws QueryRejectedException {
    List<SgduEntry> entries = new ArrayList<>();
    long size = 0;
    for (int i = 0; i < fragments.size() && size <= dialect.layout.maxOffset(); i++) {
      entries.add(fragments.get(i).entry);
      size += OmaOutputDialect.sizeOf(fragments.get(i).entry);
    }
    if (!entries.isEmpty()) {
      if (entries.size() > MAX_FRAGMENTS || size + out.size() > MAX_BYTES) {
        throw new QueryRejectedException(
            QueryRejectedException.TOO_LARGE,
            "the answer is past the limit of "
                + MAX_FRAGMENTS
                + " fragments or "
                + MAX_BYTES
                + " bytes; ask for a part of it");
      }
      out.bytes(dialect.layout.write(entries));
    }
    HttpReply reply = new HttpReply(200, contentType, out.toByteArray());
    return entries.size() == fragments.size()
        ? reply
        : reply.with("Omitted-Fragments", Integer.toString(fragments.size() - entries.size()));
  }

  private HttpReply rejected(QueryRejectedException why) {
    XmlElement root = root(why.status);
    if (why.status == QueryRejectedException.UNSUPPORTED_VERSION) {
      root =
          root.plus(
              dialect.element("SupportedVersion").withText("1.0"),
              dialect.element("SupportedVersion").withText("1.1"));
    }
    XmlElement reason =
        XmlElement.of("urn:airguide:head-end", "Reason").withText(String.valueOf(why.getMessage()));
    return new HttpReply(
        200,
        "application/octet-stream",
        XmlWriter.document(root.plus(dialect.element("PrivateExt").plus(reason))));
  }

  private XmlElement root(int status) {
    return dialect.element("SGResponse").withAttribute("status", status);
  }

  /** It changes when, and but for chance only when, the answer does. */
  private static long versionOf(List<IndexedSgdd> descriptors, List<IndexedFragment> fragments) {
    long hash = 0;
    for (IndexedSgdd sgdd : descriptors) {
      hash = KeyHash.of(hash + " " + sgdd.version + " " + sgdd.id);
    }
    for (IndexedFragment fragment : fragments) {
      hash =
          Long.rotateLeft(
              (hash ^ (fragment.entry.transportId() << 32 | fragment.entry.version()))
                  * 0x9E3779B97F4A7C15L,
              29);
    }
    return (hash ^ hash >>> 32) & 0xFFFFFFFFL;
  }

  /** A descriptor that declares no fragment, but says that the server has all that is on air. */
  private IndexedSgdd entryPoints() {
    XmlElement entry =
        dialect
            .element("SGEntryPoint")
            .plus(
                dialect.session("BroadcastServerSession", flow, SgduPacker.ANNOUNCEMENTS),
                dialect
                    .element("UnicastServerURL")
                    .withAttribute("relationOfICWithBC", 3)
                    .withAttribute("url", url));
    IndexedSgdd sgdd = new IndexedSgdd();
    String id = "urn:airguide:sgdd:entry-points";
    XmlElement root =
        dialect
            .element("ServiceGuideDeliveryDescriptor")
            .withAttribute("id", id)
            .plus(dialect.element("SGEntryPoints").plus(entry));
    sgdd.name(id, KeyHash.of(root.toString()), XmlWriter.document(root));
    return sgdd;
  }

  /** The entry point of OMA SG 6.1.2. */
  private HttpReply sessionDescription() {
    boolean six = flow.destination() instanceof Inet6Address;
    String family = six ? "IN IP6 " : "IN IP4 ";
    List<String> lines = new ArrayList<>();
    lines.add("v=0");
    lines.add(
        "o=- 1 1 "
            + family
            + flow.source().map(InetAddress::getHostAddress).orElse(six ? "::" : "0.0.0.0"));
    lines.add("s=Service guide");
    lines.add("t=0 0");
    flow.source()
        .ifPresent(
            source ->
                lines.add("a=source-filter: incl " + family + "* " + source.getHostAddress()));
    lines.add("a=flute-tsi:" + SgduPacker.ANNOUNCEMENTS);
    lines.add("m=application " + flow.port() + " FLUTE/UDP 0");
    lines.add(
        "c="
            + family
            + flow.destination().getHostAddress()
            + (!six && flow.destination().isMulticastAddress() ? "/1" : ""));
    return new HttpReply(
        200, "application/sdp", (String.join("\r\n", lines) + "\r\n").getBytes(US_ASCII));
  }
}
