package org.airguide.atsc3.signalling;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SltEntry;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** The LCT channels of one service, from its S-TSID (A/331 7.1.4, A.3.2, A.4.3). */
public final class Stsid {
  public static final String ROOT = "S-TSID";

  private static final int MAX_CHANNELS = 64;
  private static final int MAX_PROTECTED = 16;

  /** The forms of sourceTOI = X * TOI + Y (A/331 A.4.3.3). */
  private static final Pattern MAPPING =
      Pattern.compile("(?:(?:(\\d{1,5})\\*)?(TOI)(?:\\*(\\d{1,5}))?\\+?)?(\\d{1,10})?");

  /** Each channel, under a text that changes when it does. */
  public final Map<String, RouteChannel> channels = new LinkedHashMap<>();

  /** The flows that have something other than real-time media. */
  public final Set<Flow> fileFlows = new LinkedHashSet<>();

  /** Reads it. A session that names no address is on the flow that carried it. */
  public Stsid(XmlElement root, Flow carrier) throws MalformedException {
    for (XmlElement session : root.children("RS")) {
      Flow flow = flowOf(new LenientElement(session).attributes(), carrier);
      for (XmlElement channel : session.children("LS")) {
        if (channels.size() == MAX_CHANNELS) {
          throw new MalformedException("past the limit of " + MAX_CHANNELS + " channels");
        }
        channels.put(flow + " " + channel, read(channel, flow));
        if (!new LenientElement(channel).part("SrcFlow").flag("rt").orElse(false)) {
          fileFlows.add(flow);
        }
      }
    }
    if (channels.isEmpty()) {
      throw new MalformedException("it has no channel");
    }
  }

  private static Flow flowOf(Map<String, String> attributes, Flow usual) throws MalformedException {
    Map<String, String> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    named.putAll(attributes);
    return SltEntry.flow(
        named.getOrDefault("dIpAddr", usual.destination().getHostAddress()),
        XmlValues.unsigned(named.getOrDefault("dPort", Integer.toString(usual.port())).trim())
            .orElse(-1));
  }

  private static RouteChannel read(XmlElement xml, Flow flow) throws MalformedException {
    LenientElement element = new LenientElement(xml);
    RouteChannel channel = new RouteChannel(session(flow, element));
    Optional<XmlElement> table = xml.child("SrcFlow").flatMap(source -> source.child("EFDT"));
    if (table.isPresent() && !table.get().children().isEmpty()) {
      channel =
          channel.withFileTable(
              XmlWriter.document(table.get().child("FDT-Instance").orElse(table.get())));
    }
    for (LenientElement payload : element.part("SrcFlow").all("Payload")) {
      long format = payload.number("formatId").orElse(1);
      channel =
          channel.withMode(
              (int) Math.min(payload.number("codePoint").orElse(0), 256),
              format == 2
                  ? RouteChannel.Mode.ENTITY
                  : format == 3 || format == 4
                      ? RouteChannel.Mode.PACKAGE
                      : RouteChannel.Mode.FILE);
    }
    return element.has("RepairFlow")
        ? repair(channel, element.part("RepairFlow").part("FECParameters"))
        : channel;
  }

  private static RouteChannel repair(RouteChannel channel, LenientElement parameters)
      throws MalformedException {
    String hex = parameters.value("fecOTI").orElse("");
    if (!hex.matches("(\\p{XDigit}{24})?")) {
      throw new MalformedException("a fecOTI is not 12 bytes in hexadecimal");
    }
    List<RouteChannel.Protected> parts = new ArrayList<>();
    for (LenientElement object : parameters.all("ProtectedObject")) {
      Map<String, String> description = new HashMap<>();
      for (String pair : object.attribute("sessionDescription").orElse("").split(",", -1)) {
        String[] halves = pair.split("=", 2);
        description.put(halves[0].trim(), halves[halves.length - 1]);
      }
      Session source = session(flowOf(description, channel.session().flow()), object);
      long size = Math.min(object.number("fecTransportObjectSize").orElse(0), 0xFFFF_FFFFL);
      for (LenientElement toi : object.all("SourceTOI")) {
        parts.add(
            new RouteChannel.Protected(
                source,
                toi.number("x").orElse(1) & 0xFFFF,
                toi.number("y").orElse(0) & 0xFFFF,
                size));
      }
      if (!object.has("SourceTOI")) {
        parts.add(mapped(source, object.attribute("sourceTOI").orElse("TOI"), size));
      }
    }
    if (parts.size() > MAX_PROTECTED) {
      throw new MalformedException(
          "past the limit of " + MAX_PROTECTED + " objects in a super-object");
    }
    if (parts.isEmpty()) {
      parts.add(mapped(channel.session(), "TOI", 0));
    }
    byte[] oti =
        Arrays.copyOfRange(new BigInteger("01" + hex, 16).toByteArray(), 1, 1 + hex.length() / 2);
    return channel.withRepair(oti, parts);
  }

  private static RouteChannel.Protected mapped(Session source, String equation, long size)
      throws MalformedException {
    Matcher terms = MAPPING.matcher(equation.replaceAll("\\s", ""));
    if (!terms.matches() || terms.group().isEmpty()) {
      throw new MalformedException("a sourceTOI is '" + UntrustedText.excerpt(equation) + "'");
    }
    long factor =
        terms.group(2) == null ? 0 : number(terms.group(1), 1) * number(terms.group(3), 1);
    return new RouteChannel.Protected(source, factor, number(terms.group(4), 0), size);
  }

  private static long number(@Nullable String digits, long absent) {
    return digits == null ? absent : Long.parseLong(digits);
  }

  private static Session session(Flow flow, LenientElement element) throws MalformedException {
    long tsi = element.number("tsi").orElse(-1);
    if (tsi >> 32 != 0) {
      throw new MalformedException("an element " + element.name() + " has no usable tsi");
    }
    return Session.of(flow, tsi);
  }
}
