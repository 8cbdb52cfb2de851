package org.airguide.oma.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.format.StoredList;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.http.Response;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.ObjectClassifier;
import org.airguide.oma.OmaContext;
import org.airguide.oma.SessionPlanner;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgddParser;
import org.airguide.oma.sgdu.Sgdu;
import org.airguide.oma.sgdu.SgduApplier;
import org.airguide.oma.sgdu.SgduLayout;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a server has answered into an origin: an SGResponse and its unit (OMA SG 5.4.3.1), the
 * draft's bare unit, a bare descriptor, or a session description. Each descriptor and unit is
 * applied whole or not at all.
 */
final class SgResponseReader {
  /** What it turned out to be. */
  enum Kind {
    GUIDE,
    UNCHANGED,
    SESSION_DESCRIPTION,
    OTHER
  }

  private static final long UNCHANGED = 16;

  final List<Sgdd> sgdds = new ArrayList<>();

  /** The ids of all its descriptors, those left out as old among them. */
  final Set<String> ids = new HashSet<>();

  OptionalLong version = OptionalLong.empty();
  Optional<Instant> expires = Optional.empty();
  double windowSeconds;
  String sessionDescription = "";

  private final InteractionChannel channel;
  private final OmaContext context;
  private final String origin;
  private final Response response;
  private final @Nullable ObjectAddress carrier;

  /**
   * Prepares to read it.
   *
   * @param carrier what its descriptors are kept under, or null to pass over them
   */
  SgResponseReader(
      InteractionChannel channel,
      String origin,
      Response response,
      @Nullable ObjectAddress carrier) {
    this.channel = channel;
    this.context = channel.context;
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
      byte[] head = BoundedStreams.peek(in, ObjectClassifier.HEAD);
      if (XmlReader.startsLikeXml(head)) {
        return xml(in, head);
      } else if (Sdp.startsLikeSdp(new String(head, UTF_8))) {
        sessionDescription =
            new String(
                BoundedStreams.readAll(in, context.settings.maxFragment, "a session description"),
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
    XmlReader xml = context.xml;
    boolean wide = head.length >= 4 && (head[2] == 0 || head[3] == 0);
    try {
      xml.open(wide ? in : new RootElementStream(in));
    } catch (MalformedException likeAPortalsPage) {
      return Kind.OTHER;
    }
    if (xml.name().equals(SgddParser.ROOT)) {
      descriptor();
      return Kind.GUIDE;
    } else if (!xml.name().equals("SGResponse")) {
      return Kind.OTHER;
    }
    DialectElement root = new DialectElement(xml.tag());
    long status = root.number("status").orElse(0);
    if (status != 0 && status != UNCHANGED) {
      throw new MalformedException("it refuses the query with status code " + status);
    }
    version = root.number("lastResponseVersion");
    while (xml.nextChild(1)) {
      if (xml.name().equals(SgddParser.ROOT)) {
        descriptor();
      } else if (xml.name().equals("ResponseValidity")) {
        DialectElement validity = new DialectElement(xml.tag());
        expires = validity.attribute("expirationTime").flatMap(XmlValues::time);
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
    } else if (ids.size() >= SessionPlanner.MAX_DESCRIPTORS) {
      throw new MalformedException(
          "past the limit of " + SessionPlanner.MAX_DESCRIPTORS + " descriptors");
    }
    int units = sgdds.stream().mapToInt(one -> one.units.size()).sum();
    // What a server answers is its present state, even if it has started to count again.
    Map<String, StoredList> held = new HashMap<>(context.sink.lists(origin));
    held.values().removeIf(list -> !list.carrier().equals(SgddParser.carrierOf(source)));
    Optional<Sgdd> read;
    try (SgddParser reader = new SgddParser(context, channel.filter, origin, source)) {
      reader.servedBy(response.address());
      read =
          reader.read(
              units,
              true,
              (key, number, isOlder) ->
                  !isOlder || (held.containsKey(key.id()) && !ids.contains(key.id())));
      ids.add(reader.key().id());
    }
    if (read.isPresent()) {
      sgdds.add(read.get());
      channel.gapsOf(origin).add(read.get(), Optional.of(response.address()));
    }
  }

  private boolean unit(BufferedInputStream in) throws IOException {
    Optional<Sgdu> sgdu =
        SgduLayout.open(in, context.settings.layouts, context.settings.maxFragment);
    if (sgdu.isPresent()) {
      try (SgduApplier applier =
          new SgduApplier(
              context, channel, origin, response.address().toString(), sgdu.get().dialect())) {
        sgdu.get().read(applier.ofWholeFragments());
        applier.apply(CarryingObject.NONE);
      }
    }
    return sgdu.isPresent();
  }

  private BufferedInputStream inflated(InputStream in) throws IOException {
    return new BufferedInputStream(
        BoundedStreams.limited(
            Compression.gunzipIfNeeded(in), context.settings.maxObject, "an answer"));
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
