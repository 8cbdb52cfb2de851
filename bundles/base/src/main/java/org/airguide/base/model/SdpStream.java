package org.airguide.base.model;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.model.MediaStream;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/** A media section of an SDP. What it does not say, the session's lines do. */
final class SdpStream implements MediaStream {
  /** The payload types that need no rtpmap and are still met (RFC 3551 6). */
  private static final List<String> STATIC_TYPES =
      Arrays.asList(
          "0",
          "audio/PCMU",
          "8",
          "audio/PCMA",
          "10",
          "audio/L16",
          "11",
          "audio/L16",
          "14",
          "audio/MPA",
          "26",
          "video/JPEG",
          "31",
          "video/H261",
          "32",
          "video/MPV",
          "33",
          "video/MP2T",
          "34",
          "video/H263");

  private final Sdp.Section session;
  private final Sdp.Section section;
  private final List<String> fields;

  SdpStream(Sdp.Section session, Sdp.Section section) {
    this.session = session;
    this.section = section;
    this.fields = words(section.values('m').get(0));
  }

  @Override
  public String media() {
    return word(fields, 0);
  }

  @Override
  public String protocol() {
    return word(fields, 2);
  }

  @Override
  public Optional<Flow> flow() {
    Optional<String> connection =
        Stream.concat(section.values('c').stream(), session.values('c').stream()).findFirst();
    try {
      InetAddress group = Flow.address(word(words(connection.orElse("")), 2).split("/", -1)[0]);
      int port = Integer.parseInt(word(fields, 1).split("/", -1)[0]);
      return Optional.of(new Flow(source(group), group, port));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  @Override
  public Optional<Session> session() {
    if (!protocol().matches("(?i)(FLUTE|ALC)/.*")) {
      return Optional.empty();
    }
    long tsi =
        Stream.concat(attribute("flute-tsi").stream(), attribute("alc-tsi").stream())
            .findFirst()
            .map(text -> XmlValues.unsigned(text).orElse(-1))
            .orElse(-1L);
    return flow()
        .map(flow -> tsi < 0 || tsi >= 1L << 48 ? Session.anyOn(flow) : Session.of(flow, tsi));
  }

  @Override
  public List<String> codecs() {
    if (!protocol().toUpperCase(Locale.ROOT).startsWith("RTP")) {
      return Collections.emptyList();
    }
    Map<String, String> byPayloadType = new HashMap<>();
    for (int i = 0; i < STATIC_TYPES.size(); i += 2) {
      byPayloadType.put(STATIC_TYPES.get(i), STATIC_TYPES.get(i + 1));
    }
    for (String map : section.attribute("rtpmap")) {
      byPayloadType.put(word(words(map), 0), media() + "/" + word(words(map), 1).split("/", -1)[0]);
    }
    return fields.stream()
        .skip(3)
        .map(byPayloadType::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toList());
  }

  @Override
  public List<String> languages() {
    return attribute("lang");
  }

  @Override
  public OptionalLong bandwidth() {
    // The draft's example leaves out the "AS:".
    return section.values('b').stream()
        .map(line -> XmlValues.unsigned(line.replaceFirst("^AS:", "")))
        .filter(OptionalLong::isPresent)
        .findFirst()
        .orElse(OptionalLong.empty());
  }

  @Override
  public List<String> attribute(String name) {
    List<String> own = section.attribute(name);
    return own.isEmpty() ? session.attribute(name) : own;
  }

  /** RFC 4570 3: mode, network, address type, destination, sources. */
  private @Nullable InetAddress source(InetAddress group) {
    for (String filter : attribute("source-filter")) {
      List<String> parts = words(filter);
      if (word(parts, 0).equals("incl")
          && (word(parts, 3).equals("*") || Flow.address(word(parts, 3)).equals(group))) {
        return Flow.address(word(parts, 4));
      }
    }
    return null;
  }

  private static List<String> words(String line) {
    return Arrays.asList(line.split("\\s+", -1));
  }

  private static String word(List<String> words, int index) {
    return index < words.size() ? words.get(index) : "";
  }
}
