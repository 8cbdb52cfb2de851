package org.airguide.oma;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.http.Response;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Layout;
import org.airguide.oma.unit.Unit;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Sdp;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a server has answered into an origin: an SGResponse and its unit (OMA SG 5.4.3.1), the
 * draft's bare unit, a bare descriptor, or a session description. Each descriptor and unit is
 * applied whole or not at all.
 */
final class WebAnswer {
  /** What it turned out to be. */
  enum Kind {
    GUIDE,
    UNCHANGED,
    SESSION_DESCRIPTION,
    OTHER
  }

  private static final long UNCHANGED = 16;

  final List<Descriptor> descriptors = new ArrayList<>();

  /** The ids of all its descriptors, those left out as old among them. */
  final Set<String> ids = new HashSet<>();

  OptionalLong version = OptionalLong.empty();
  Optional<Instant> expires = Optional.empty();
  double windowSeconds;
  String sessionDescription = "";

  private final Interaction channel;
  private final Workbench bench;
  private final String origin;
  private final Response response;
  private final @Nullable ObjectAddress carrier;

  /**
   * Prepares to read it.
   *
   * @param carrier what its descriptors are kept under, or null to pass over them
   */
  WebAnswer(
      Interaction channel, String origin, Response response, @Nullable ObjectAddress carrier) {
    this.channel = channel;
    this.bench = channel.bench;
    this.origin = origin;
    this.response = response;
    this.carrier = carrier;
  }

  /**
   * Reads it.
   *
   * @param mustBeOma whether to try bytes that do not say that they are a unit
   */
  Kind read(boolean mustBeOma) throws IOException {
    if (response.status() != 200) {
      return response.status() == 304 ? Kind.UNCHANGED : Kind.OTHER;
    }
    try (BufferedInputStream in = inflated(response.body())) {
      byte[] head = Streams.peek(in, Kinds.HEAD);
      if (XmlReader.startsLikeXml(head)) {
        return xml(in, head);
      } else if (Sdp.startsLikeSdp(new String(head, UTF_8))) {
        sessionDescription =
            new String(
                Streams.readAll(
                    Streams.limited(in, bench.settings.maxFragment, "a session description")),
                UTF_8);
        return Kind.SESSION_DESCRIPTION;
      }
      String hints =
          response.header("Content-Type").orElse("") + response.address().uri().getPath();
      return (mustBeOma || hints.matches("(?is).*sgdu.*")) && unit(in) ? Kind.GUIDE : Kind.OTHER;
    }
  }

  /** Why an answer of another kind is of no use. */
  String fault() {
    return response.status() == 200
        ? "its answer is no OMA guide"
        : "it answers with status " + response.status();
  }

  private Kind xml(BufferedInputStream in, byte[] head) throws IOException {
    XmlReader xml = bench.xml;
    boolean wide = head.length >= 4 && (head[2] == 0 || head[3] == 0);
    try {
      xml.open(wide ? in : new RootElement(in));
    } catch (MalformedException likeAPortalsPage) {
      return Kind.OTHER;
    }
    if (xml.name().equals(DescriptorReader.ROOT)) {
      descriptor();
      return Kind.GUIDE;
    } else if (!xml.name().equals("SGResponse")) {
      return Kind.OTHER;
    }
    Node root = new Node(xml.tag());
    long status = root.number("status").orElse(0);
    if (status != 0 && status != UNCHANGED) {
      throw new MalformedException("it refuses the query with status code " + status);
    }
    version = root.number("lastResponseVersion");
    while (xml.nextChild(1)) {
      if (xml.name().equals(DescriptorReader.ROOT)) {
        descriptor();
      } else if (xml.name().equals("ResponseValidity")) {
        Node validity = new Node(xml.tag());
        expires = validity.attribute("expirationTime").flatMap(Values::time);
        windowSeconds =
            validity
                .attribute("timeWindow")
                .filter(text -> text.matches("\\d{1,9}(\\.\\d*)?"))
                .map(Double::valueOf)
                .orElse(0.0);
      }
    }
    xml.end();
    if (hasMore(in)) {
      try (BufferedInputStream rest = inflated(in)) {
        if (!unit(rest)) {
          throw new MalformedException("what follows its SGResponse is no delivery unit");
        }
      }
    }
    return status == UNCHANGED ? Kind.UNCHANGED : Kind.GUIDE;
  }

  private void descriptor() throws IOException {
    ObjectAddress source = carrier;
    if (source == null) {
      return;
    } else if (ids.size() >= Plan.MAX_DESCRIPTORS) {
      throw new MalformedException("past the limit of " + Plan.MAX_DESCRIPTORS + " descriptors");
    }
    int units = descriptors.stream().mapToInt(one -> one.units.size()).sum();
    List<Descriptor> read = new ArrayList<>();
    channel.intake.atomically(
        changes -> {
          DescriptorReader reader =
              new DescriptorReader(
                  bench, changes, channel.interest, channel.intake.now(), origin, source);
          reader.servedBy(response.address());
          // What a server answers is its present state, even if it has started to count again.
          Set<String> own = changes.presences(origin, DescriptorReader.carrierOf(source)).keySet();
          reader
              .read(
                  units,
                  true,
                  (key, number, isOlder) ->
                      !isOlder || (own.contains(key.id()) && !ids.contains(key.id())))
              .ifPresent(read::add);
          ids.add(reader.key().id());
        });
    for (Descriptor descriptor : read) {
      descriptors.add(descriptor);
      channel.gapsOf(origin).add(descriptor, Optional.of(response.address()));
    }
  }

  private boolean unit(BufferedInputStream in) throws IOException {
    Optional<Unit> unit = Layout.open(in, bench.settings.layouts, bench.settings.maxFragment);
    if (unit.isPresent()) {
      channel.intake.atomically(
          changes ->
              unit.get()
                  .read(
                      new Updater(
                              bench,
                              changes,
                              origin,
                              response.address().toString(),
                              unit.get().dialect())
                          .ofWholeFragments()));
    }
    return unit.isPresent();
  }

  private BufferedInputStream inflated(InputStream in) throws IOException {
    return new BufferedInputStream(
        Streams.limited(Compression.gunzipIfNeeded(in), bench.settings.maxObject, "an answer"));
  }

  /** Passes over white space, with which no unit starts. */
  private static boolean hasMore(BufferedInputStream in) throws IOException {
    int next;
    do {
      in.mark(1);
      next = in.read();
    } while (next >= 0 && " \t\r\n".indexOf(next) >= 0);
    in.reset();
    return next >= 0;
  }
}
