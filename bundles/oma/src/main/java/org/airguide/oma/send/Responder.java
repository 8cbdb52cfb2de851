package org.airguide.oma.send;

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
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Form;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Ntp;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Answers the interaction channel (OMA SG 5.4.3, and the draft's 5.5.1.2) for one edition. */
final class Responder implements Endpoint {
  private static final int UNCHANGED = 16;

  /** What a receiver takes in one unit. */
  private static final int MAX_FRAGMENTS = 65_535;

  private static final int MAX_BYTES = 48 << 20;
  private static final Duration FRESH_FOR = Duration.ofMinutes(15);
  private static final Duration SPREAD = Duration.ofMinutes(5);

  private final Library library;
  private final Style style;
  private final Flow flow;
  private final URI url;

  Responder(Library library, Style style, Flow flow, URI url) {
    this.library = library;
    this.style = style;
    this.flow = flow;
    this.url = url;
  }

  @Override
  public Reply answer(Query query) {
    boolean posted = query.method().equals("POST");
    if (!posted && !query.method().equals("GET")) {
      return Reply.text(405, "a query is a POST, or a GET").with("Allow", "GET, HEAD, POST");
    } else if (query.path().equals("/session.sdp")) {
      return sessionDescription();
    } else if (query.path().length() > 1) {
      return Reply.text(404, "nothing is served here");
    } else if (query.body().length > 0
        && !query
            .header("Content-Type")
            .orElse("")
            .matches("(?i)(application/x-www-form-urlencoded.*)?")) {
      return Reply.text(415, "a query is application/x-www-form-urlencoded");
    }
    try {
      Keys keys = new Keys(Form.parse(query.query() + "&" + Text.utf8(query.body())).byKey());
      return style.isDraft() && keys.areTheDrafts()
          ? draftAnswer(keys, query.time())
          : publishedAnswer(keys, query.time());
    } catch (MalformedException e) {
      return rejected(new Rejection(Rejection.MALFORMED, String.valueOf(e.getMessage())));
    } catch (Rejection e) {
      return rejected(e);
    }
  }

  private Reply draftAnswer(Keys keys, Instant now) throws Rejection {
    Search search = new Search(library, keys, now);
    List<Item> items = search.fragments(search.descriptors());
    return items.isEmpty()
        ? Reply.text(404, "no fragment that is valid now has such an id")
        : withUnit("application/bcast-sgdu", new ByteWriter(), items);
  }

  private Reply publishedAnswer(Keys keys, Instant now) throws Rejection {
    boolean aboutFragments = keys.areAbout(Keys.Subject.FRAGMENTS);
    String type =
        keys.has("type")
            ? keys.of("type").get(0)
            : aboutFragments ? "sgdu" : keys.has("sgddID") ? "sgdd+sgdu" : "sgdd";
    Search search = new Search(library, keys, now);
    List<Listing> descriptors =
        new ArrayList<>(
            keys.isSet("SGEntryPointsOnly")
                ? Collections.singleton(entryPoints())
                : search.descriptors());
    List<Item> items =
        aboutFragments || type.endsWith("sgdu")
            ? search.fragments(descriptors)
            : Collections.emptyList();
    if (!type.startsWith("sgdd")) {
      descriptors.clear();
    } else if (aboutFragments) {
      descriptors.retainAll(items.stream().map(item -> item.listing).collect(Collectors.toSet()));
    }
    items = type.endsWith("sgdu") ? items : Collections.emptyList();
    long version = versionOf(descriptors, items);
    if (keys.of("lastResponseVersion").contains(Long.toString(version))) {
      return new Reply(
          200,
          "application/octet-stream",
          response(UNCHANGED, version, Collections.emptyList(), now).toByteArray());
    }
    return withUnit("application/octet-stream", response(0, version, descriptors, now), items);
  }

  private ByteWriter response(int status, long version, List<Listing> descriptors, Instant now) {
    XmlElement validity =
        style
            .element("ResponseValidity")
            .withAttribute("expirationTime", Ntp.seconds(now.plus(FRESH_FOR)))
            .withAttribute("timeWindow", SPREAD.getSeconds());
    String text =
        new String(
            XmlWriter.document(
                root(status).withAttribute("lastResponseVersion", version).plus(validity)),
            UTF_8);
    int inside = text.indexOf("<ResponseValidity");
    ByteWriter out = new ByteWriter().bytes(text.substring(0, inside).getBytes(UTF_8));
    descriptors.forEach(listing -> out.bytes(listing.element));
    return out.bytes(text.substring(inside).getBytes(UTF_8));
  }

  /**
   * The draft's unit has 16-bit offsets, so it takes the fragments that fit, and a header counts
   * the rest.
   */
  private Reply withUnit(String contentType, ByteWriter out, List<Item> items) throws Rejection {
    List<Piece> pieces = new ArrayList<>();
    long size = 0;
    for (int i = 0; i < items.size() && size <= style.layout.maxOffset(); i++) {
      pieces.add(items.get(i).piece);
      size += Style.sizeOf(items.get(i).piece);
    }
    if (!pieces.isEmpty()) {
      if (pieces.size() > MAX_FRAGMENTS || size + out.size() > MAX_BYTES) {
        throw new Rejection(
            Rejection.TOO_LARGE,
            "the answer is past the limit of "
                + MAX_FRAGMENTS
                + " fragments or "
                + MAX_BYTES
                + " bytes; ask for a part of it");
      }
      out.bytes(style.layout.write(pieces));
    }
    Reply reply = new Reply(200, contentType, out.toByteArray());
    return pieces.size() == items.size()
        ? reply
        : reply.with("Omitted-Fragments", Integer.toString(items.size() - pieces.size()));
  }

  private Reply rejected(Rejection why) {
    XmlElement root = root(why.status);
    if (why.status == Rejection.UNSUPPORTED_VERSION) {
      root =
          root.plus(
              style.element("SupportedVersion").withText("1.0"),
              style.element("SupportedVersion").withText("1.1"));
    }
    XmlElement reason =
        XmlElement.of("urn:airguide:head-end", "Reason").withText(String.valueOf(why.getMessage()));
    return new Reply(
        200,
        "application/octet-stream",
        XmlWriter.document(root.plus(style.element("PrivateExt").plus(reason))));
  }

  private XmlElement root(int status) {
    return style.element("SGResponse").withAttribute("status", status);
  }

  /** It changes when, and but for chance only when, the answer does. */
  private static long versionOf(List<Listing> descriptors, List<Item> items) {
    long hash = 0;
    for (Listing listing : descriptors) {
      hash = Hash.of(hash + " " + listing.version + " " + listing.id);
    }
    for (Item item : items) {
      hash =
          Long.rotateLeft(
              (hash ^ (item.piece.transportId() << 32 | item.piece.version()))
                  * 0x9E3779B97F4A7C15L,
              29);
    }
    return (hash ^ hash >>> 32) & 0xFFFFFFFFL;
  }

  /** A descriptor that declares no fragment, but says that the server has all that is on air. */
  private Listing entryPoints() {
    XmlElement entry =
        style
            .element("SGEntryPoint")
            .plus(
                style.session("BroadcastServerSession", flow, Packing.ANNOUNCEMENTS),
                style
                    .element("UnicastServerURL")
                    .withAttribute("relationOfICWithBC", 3)
                    .withAttribute("url", url));
    Listing listing = new Listing();
    String id = "urn:airguide:sgdd:entry-points";
    XmlElement root =
        style
            .element("ServiceGuideDeliveryDescriptor")
            .withAttribute("id", id)
            .plus(style.element("SGEntryPoints").plus(entry));
    listing.name(id, Hash.of(root.toString()), XmlWriter.document(root));
    return listing;
  }

  /** The entry point of OMA SG 6.1.2. */
  private Reply sessionDescription() {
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
    lines.add("a=flute-tsi:" + Packing.ANNOUNCEMENTS);
    lines.add("m=application " + flow.port() + " FLUTE/UDP 0");
    lines.add(
        "c="
            + family
            + flow.destination().getHostAddress()
            + (!six && flow.destination().isMulticastAddress() ? "/1" : ""));
    return new Reply(
        200, "application/sdp", (String.join("\r\n", lines) + "\r\n").getBytes(US_ASCII));
  }
}
