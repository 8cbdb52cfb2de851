package org.airguide.ipdc.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.ContainerWriter;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.container.Piece;
import org.airguide.ipdc.web.Keys;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Ntp;
import org.airguide.wire.mime.MultipartWriter;
import org.airguide.wire.xml.Values;

/**
 * Answers the queries of the interactive channel (TS 102 471 9.2.2, 10.5). Keys that tailor a list
 * are ignored.
 */
final class Responder implements Endpoint {
  private static final int LIFETIME_SECONDS = 600;
  private static final int MAX_CONTAINERS = 64;
  private static final int MAX_FRAGMENTS = 256;
  private static final int MAX_BYTES = 12 << 20;

  private final Library library;
  private final Style style;
  private final Lists lists;
  private final Descriptors descriptors;

  Responder(Library library, Style style, Edition edition) {
    this.library = library;
    this.style = style;
    lists = new Lists(library, style, edition);
    descriptors = new Descriptors(style, edition);
  }

  @Override
  public Reply answer(Query query) throws IOException {
    if (!query.method().equals("POST")) {
      return Reply.text(405, "an IPDC guide is asked for with POST, starting with type=bootstrap")
          .with("Allow", "POST");
    }
    Keys keys;
    try {
      keys = Keys.parse(new String(query.body(), UTF_8));
    } catch (MalformedException e) {
      return Reply.text(400, String.valueOf(e.getMessage()));
    }
    String type = keys.type();
    if (query.path().matches("/?")) {
      long platform = Values.unsigned(keys.first("platformID")).orElse(1);
      return type.equalsIgnoreCase(Keys.BOOTSTRAP) && platform < 1 << 24
          ? new Reply(200, "text/xml", descriptors.response(platform))
          : Reply.text(400, "this is an IPDC bootstrap entry point, which takes type=bootstrap");
    }
    AccessPoint.Role role =
        Stream.of(
                AccessPoint.Role.REPAIR,
                AccessPoint.Role.COMPLEMENTARY,
                AccessPoint.Role.INTERACTIVE)
            .filter(one -> query.path().equals(Descriptors.pathOf(one)))
            .findFirst()
            .orElse(null);
    boolean gzip = accepts(keys, Keys.CONTAINER_ENCODING, "GZip");
    boolean repairs = role == AccessPoint.Role.REPAIR;
    if (role == null) {
      return Reply.text(404, "there is no access point here");
    } else if (!(gzip || accepts(keys, Keys.CONTAINER_ENCODING, "Unencoded"))
        || !accepts(keys, Keys.FRAGMENT_ENCODING, style.init().encodingName())) {
      return Reply.text(
          404,
          "containers are GZip or Unencoded, and fragments are " + style.init().encodingName());
    } else if (type.equalsIgnoreCase(Keys.LIST) && !repairs) {
      return list(keys, role == AccessPoint.Role.COMPLEMENTARY, gzip, query.time());
    } else if (type.equalsIgnoreCase(Keys.CONTAINER) && !keys.all(Keys.CONTAINER_ID).isEmpty()) {
      return containers(keys, repairs, gzip);
    } else if (type.matches("(?i)ESG(Container|Fragment)")
        && !keys.all(Keys.FRAGMENT_ID).isEmpty()
        && !repairs) {
      return fragments(keys, gzip);
    }
    return Reply.text(
        400,
        repairs
            ? "this access point takes type=ESGContainer with a containerID"
            : "this access point takes type=DeliveryList, or ESGContainer or ESGFragment with ids");
  }

  private Reply list(Keys keys, boolean complementary, boolean gzip, Instant now) {
    Set<Long> asked =
        keys.all(Keys.SUB_LIST).stream()
            .map(id -> Values.unsigned(id).orElse(-1))
            .collect(Collectors.toSet());
    long held = Values.unsigned(keys.first(Keys.LAST_UPDATED)).orElse(-1);
    Instant expires = now.plusSeconds(LIFETIME_SECONDS);
    if (!asked.stream().allMatch(lists::has)) {
      return Reply.text(404, "there is no such sub-list");
    } else if (asked.isEmpty() && held == Lists.ntp(lists.version)) {
      return notModified()
          .with(
              "Expires",
              DateTimeFormatter.RFC_1123_DATE_TIME.format(expires.atOffset(ZoneOffset.UTC)));
    }
    boolean known = held >= 0 && Ntp.toEpochSecond(held) < lists.version;
    return new Reply(
        200,
        "text/xml",
        lists.write(
            complementary,
            gzip,
            expires,
            LIFETIME_SECONDS / 2,
            (id, changed) ->
                asked.isEmpty()
                    ? id == 0 || !known || changed > Ntp.toEpochSecond(held)
                    : asked.contains(id)));
  }

  private Reply containers(Keys keys, boolean repairs, boolean gzip) throws IOException {
    Set<String> ids = new LinkedHashSet<>(keys.all(Keys.CONTAINER_ID));
    if (ids.size() > MAX_CONTAINERS) {
      return Reply.text(400, "past the limit of " + MAX_CONTAINERS + " containers in a query");
    }
    Library.Box init = repairs ? library.init.orElse(lists.init) : lists.init;
    List<Reply> parts = new ArrayList<>();
    for (String given : ids) {
      String id = given.matches("\\d+") ? Container.CONTEXT + given : given;
      Library.Box box = id.equals(init.id) ? init : library.boxes.get(id);
      if (box != null && (box.onAir || !repairs)) {
        if (ids.size() == 1
            && (keys.first("MD5").equals(box.md5(gzip))
                || keys.first("version").equals(Long.toString(box.version)))) {
          return notModified();
        }
        parts.add(part(Container.MEDIA_TYPE, box.bytes(gzip), gzip));
      }
    }
    return join(parts);
  }

  private Reply fragments(Keys keys, boolean gzip) throws IOException {
    Set<String> ids = new LinkedHashSet<>(keys.all(Keys.FRAGMENT_ID));
    if (ids.size() > MAX_FRAGMENTS) {
      return Reply.text(400, "past the limit of " + MAX_FRAGMENTS + " fragments in a query");
    }
    List<Piece> pieces = library.pieces(ids);
    if (pieces.stream().mapToLong(piece -> piece.bytes.length).sum() > MAX_BYTES
        || pieces.stream().mapToInt(piece -> piece.uri.getBytes(UTF_8).length + 72).sum()
            > 0xFFFF) {
      return Reply.text(400, "these fragments do not fit one container, so ask for fewer");
    } else if (ids.size() == 1
        && !pieces.isEmpty()
        && (keys.first("MD5").equals(Md5.of(pieces.get(0).bytes))
            || keys.first("version").equals(Integer.toString(pieces.get(0).version)))) {
      return notModified();
    } else if (keys.type().equalsIgnoreCase(Keys.CONTAINER) && !pieces.isEmpty()) {
      byte[] bytes = ContainerWriter.of(pieces);
      return part(Container.MEDIA_TYPE, gzip ? Compression.GZIP.compress(bytes) : bytes, gzip);
    }
    return join(
        pieces.stream()
            .map(piece -> part(piece.mediaType, piece.bytes, Compression.isGzip(piece.bytes)))
            .collect(Collectors.toList()));
  }

  private static boolean accepts(Keys keys, String key, String encoding) {
    // A client's form library may have escaped the commas.
    return keys.all(key).isEmpty()
        || keys.all(key).stream()
            .flatMap(all -> Arrays.stream(all.split(",", -1)))
            .anyMatch(encoding::equalsIgnoreCase);
  }

  private static Reply notModified() {
    return new Reply(304, "text/xml", new byte[0])
        .with("Retry-After", Integer.toString(LIFETIME_SECONDS));
  }

  private static Reply part(String type, byte[] bytes, boolean gzipped) {
    Reply reply = new Reply(200, type, bytes).with("Content-MD5", Md5.of(bytes));
    return gzipped ? reply.with("Content-Encoding", "gzip") : reply;
  }

  /** Each part has its own encoding, so the whole is not gzipped again. */
  private static Reply join(List<Reply> parts) {
    if (parts.size() < 2) {
      return parts.isEmpty()
          ? Reply.text(404, "the guide has nothing with these ids")
          : parts.get(0);
    }
    MultipartWriter out = new MultipartWriter("mixed");
    parts.forEach(one -> out.add(one.headers(), one.body()));
    return part(out.contentType(), out.body(), false);
  }
}
