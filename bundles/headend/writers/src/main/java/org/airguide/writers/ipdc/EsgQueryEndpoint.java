package org.airguide.writers.ipdc;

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
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlValues;
import org.airguide.headend.server.MultipartWriter;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.http.EsgQueryKeys;

/**
 * Answers the queries of the interactive channel (TS 102 471 9.2.2, 10.5). Keys that tailor a list
 * are ignored.
 */
final class EsgQueryEndpoint implements HttpEndpoint {
  private static final int LIFETIME_SECONDS = 600;
  private static final int MAX_CONTAINERS = 64;
  private static final int MAX_FRAGMENTS = 256;
  private static final int MAX_BYTES = 12 << 20;

  private final EsgEditionIndex index;
  private final EsgOutputDialect dialect;
  private final DeliveryListWriter writer;
  private final BootstrapDescriptorWriter descriptorWriter;

  EsgQueryEndpoint(EsgEditionIndex index, EsgOutputDialect dialect, GuideEdition edition) {
    this.index = index;
    this.dialect = dialect;
    writer = new DeliveryListWriter(index, dialect, edition);
    descriptorWriter = new BootstrapDescriptorWriter(dialect, edition);
  }

  @Override
  public HttpReply answer(HttpQuery query) throws IOException {
    if (!query.method().equals("POST")) {
      return HttpReply.text(
              405, "an IPDC guide is asked for with POST, starting with type=bootstrap")
          .with("Allow", "POST");
    }
    EsgQueryKeys keys;
    try {
      keys = EsgQueryKeys.parse(new String(query.body(), UTF_8));
    } catch (MalformedException e) {
      return HttpReply.text(400, String.valueOf(e.getMessage()));
    }
    String type = keys.type();
    if (query.path().matches("/?")) {
      long platform = XmlValues.unsigned(keys.first("platformID")).orElse(1);
      return type.equalsIgnoreCase(EsgQueryKeys.BOOTSTRAP) && platform < 1 << 24
          ? new HttpReply(200, "text/xml", descriptorWriter.response(platform))
          : HttpReply.text(
              400, "this is an IPDC bootstrap entry point, which takes type=bootstrap");
    }
    EsgAccessPoint.Role role =
        Stream.of(
                EsgAccessPoint.Role.REPAIR,
                EsgAccessPoint.Role.COMPLEMENTARY,
                EsgAccessPoint.Role.INTERACTIVE)
            .filter(one -> query.path().equals(BootstrapDescriptorWriter.pathOf(one)))
            .findFirst()
            .orElse(null);
    boolean gzip = accepts(keys, EsgQueryKeys.CONTAINER_ENCODING, "GZip");
    boolean repairs = role == EsgAccessPoint.Role.REPAIR;
    if (role == null) {
      return HttpReply.text(404, "there is no access point here");
    } else if (!(gzip || accepts(keys, EsgQueryKeys.CONTAINER_ENCODING, "Unencoded"))
        || !accepts(keys, EsgQueryKeys.FRAGMENT_ENCODING, dialect.init().encodingName())) {
      return HttpReply.text(
          404,
          "containers are GZip or Unencoded, and fragments are " + dialect.init().encodingName());
    } else if (type.equalsIgnoreCase(EsgQueryKeys.LIST) && !repairs) {
      return list(keys, role == EsgAccessPoint.Role.COMPLEMENTARY, gzip, query.time());
    } else if (type.equalsIgnoreCase(EsgQueryKeys.CONTAINER)
        && !keys.all(EsgQueryKeys.CONTAINER_ID).isEmpty()) {
      return containers(keys, repairs, gzip);
    } else if (type.matches("(?i)ESG(Container|Fragment)")
        && !keys.all(EsgQueryKeys.FRAGMENT_ID).isEmpty()
        && !repairs) {
      return fragments(keys, gzip);
    }
    return HttpReply.text(
        400,
        repairs
            ? "this access point takes type=ESGContainer with a containerID"
            : "this access point takes type=DeliveryList, or ESGContainer or ESGFragment with ids");
  }

  private HttpReply list(EsgQueryKeys keys, boolean complementary, boolean gzip, Instant now) {
    Set<Long> asked =
        keys.all(EsgQueryKeys.SUB_LIST).stream()
            .map(id -> XmlValues.unsigned(id).orElse(-1))
            .collect(Collectors.toSet());
    long held = XmlValues.unsigned(keys.first(EsgQueryKeys.LAST_UPDATED)).orElse(-1);
    Instant expires = now.plusSeconds(LIFETIME_SECONDS);
    if (!asked.stream().allMatch(writer::has)) {
      return HttpReply.text(404, "there is no such sub-list");
    } else if (asked.isEmpty() && held == DeliveryListWriter.ntp(writer.version)) {
      return notModified()
          .with(
              "Expires",
              DateTimeFormatter.RFC_1123_DATE_TIME.format(expires.atOffset(ZoneOffset.UTC)));
    }
    boolean known = held >= 0 && NtpTime.toEpochSecond(held) < writer.version;
    return new HttpReply(
        200,
        "text/xml",
        writer.write(
            complementary,
            gzip,
            expires,
            LIFETIME_SECONDS / 2,
            (id, changed) ->
                asked.isEmpty()
                    ? id == 0 || !known || changed > NtpTime.toEpochSecond(held)
                    : asked.contains(id)));
  }

  private HttpReply containers(EsgQueryKeys keys, boolean repairs, boolean gzip)
      throws IOException {
    Set<String> ids = new LinkedHashSet<>(keys.all(EsgQueryKeys.CONTAINER_ID));
    if (ids.size() > MAX_CONTAINERS) {
      return HttpReply.text(400, "past the limit of " + MAX_CONTAINERS + " containers in a query");
    }
    EsgEditionIndex.IndexedContainer init = repairs ? index.init.orElse(writer.init) : writer.init;
    List<HttpReply> parts = new ArrayList<>();
    for (String given : ids) {
      String id = given.matches("\\d+") ? EsgContainer.CONTEXT + given : given;
      EsgEditionIndex.IndexedContainer container =
          id.equals(init.id) ? init : index.containers.get(id);
      if (container != null && (container.onAir || !repairs)) {
        if (ids.size() == 1
            && (keys.first("MD5").equals(container.md5(gzip))
                || keys.first("version").equals(Long.toString(container.version)))) {
          return notModified();
        }
        parts.add(part(EsgContainer.MEDIA_TYPE, container.bytes(gzip), gzip));
      }
    }
    return join(parts);
  }

  private HttpReply fragments(EsgQueryKeys keys, boolean gzip) throws IOException {
    Set<String> ids = new LinkedHashSet<>(keys.all(EsgQueryKeys.FRAGMENT_ID));
    if (ids.size() > MAX_FRAGMENTS) {
      return HttpReply.text(400, "past the limit of " + MAX_FRAGMENTS + " fragments in a query");
    }
    List<EncapsulatedFragment> fragments = index.pieces(ids);
    if (fragments.stream().mapToLong(fragment -> fragment.bytes.length).sum() > MAX_BYTES
        || fragments.stream().mapToInt(fragment -> fragment.uri.getBytes(UTF_8).length + 72).sum()
            > 0xFFFF) {
      return HttpReply.text(400, "these fragments do not fit one container, so ask for fewer");
    } else if (ids.size() == 1
        && !fragments.isEmpty()
        && (keys.first("MD5").equals(Digests.contentMd5(fragments.get(0).bytes))
            || keys.first("version").equals(Integer.toString(fragments.get(0).version)))) {
      return notModified();
    } else if (keys.type().equalsIgnoreCase(EsgQueryKeys.CONTAINER) && !fragments.isEmpty()) {
      byte[] bytes = ContainerWriter.of(fragments);
      return part(EsgContainer.MEDIA_TYPE, gzip ? Compression.GZIP.compress(bytes) : bytes, gzip);
    }
    return join(
        fragments.stream()
            .map(
                fragment ->
                    part(fragment.mediaType, fragment.bytes, Compression.isGzip(fragment.bytes)))
            .collect(Collectors.toList()));
  }

  private static boolean accepts(EsgQueryKeys keys, String key, String encoding) {
    // A client's form library may have escaped the commas.
    return keys.all(key).isEmpty()
        || keys.all(key).stream()
            .flatMap(all -> Arrays.stream(all.split(",", -1)))
            .anyMatch(encoding::equalsIgnoreCase);
  }

  private static HttpReply notModified() {
    return new HttpReply(304, "text/xml", new byte[0])
        .with("Retry-After", Integer.toString(LIFETIME_SECONDS));
  }

  private static HttpReply part(String type, byte[] bytes, boolean gzipped) {
    HttpReply reply =
        new HttpReply(200, type, bytes).with("Content-MD5", Digests.contentMd5(bytes));
    return gzipped ? reply.with("Content-Encoding", "gzip") : reply;
  }

  /** Each part has its own encoding, so the whole is not gzipped again. */
  private static HttpReply join(List<HttpReply> parts) {
    if (parts.size() < 2) {
      return parts.isEmpty()
          ? HttpReply.text(404, "the guide has nothing with these ids")
          : parts.get(0);
    }
    MultipartWriter out = new MultipartWriter("mixed");
    parts.forEach(one -> out.add(one.headers(), one.body()));
    return part(out.contentType(), out.body(), false);
  }
}
