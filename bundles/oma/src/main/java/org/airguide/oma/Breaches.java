package org.airguide.oma;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.Audit;
import org.airguide.api.model.Key;
import org.airguide.oma.model.Checks;
import org.airguide.oma.model.Node;
import org.airguide.wire.Ntp;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;

/**
 * Tells an audit of what the standard forbids in one fragment or descriptor, and reception
 * forgives.
 */
final class Breaches {
  private static final List<String> TIMES =
      Arrays.asList("validFrom", "validTo", "startTime", "endTime");
  private static final List<String> ATSC_ELEMENTS =
      Arrays.asList(
          "ATSC3ServiceExtension",
          "MajorChannelNum",
          "MinorChannelNum",
          "Icon",
          "ContentIcon",
          "Components",
          "Capabilities",
          "ContentAdvisoryRatings",
          "OtherRatings");

  private final Audit audit;
  private final String where;
  private final Key key;
  private final Set<FindingCode> told = new HashSet<>();

  Breaches(Audit audit, String where, Key key) {
    this.audit = audit;
    this.where = where;
    this.key = key;
  }

  void fragment(Node root) {
    require(root, "version");
    element(root);
  }

  /** Looks at an element and all within it. */
  void element(Node node) {
    for (String name : TIMES) {
      String text = node.attribute(name).orElse("");
      long seconds = Values.unsigned(text).orElse(-1);
      if (seconds == 0 && name.startsWith("valid")) {
        once(
            OmaFinding.ZERO_VALIDITY,
            node.name() + " has " + name + "=\"0\" where it should have none");
      } else if (seconds > 0
          && seconds < Ntp.UNIX_EPOCH
          && Values.time(seconds).equals(Optional.of(Instant.ofEpochSecond(seconds)))) {
        once(
            OmaFinding.UNIX_TIME,
            node.name()
                + " has "
                + name
                + "=\""
                + seconds
                + "\", which is "
                + Instant.ofEpochSecond(seconds)
                + " in Unix seconds, not NTP");
      }
    }
    if (ATSC_ELEMENTS.contains(node.name())
        && node.namespace().startsWith("urn:oma:xml:bcast:sg:")) {
      once(OmaFinding.NAMESPACE, node.name() + " is in OMA's namespace, not ATSC's");
    }
    node.all().forEach(this::element);
  }

  /** Looks at a descriptor's Transport. */
  void transport(Node transport) {
    require(transport, "ipAddress", "port", "transmissionSessionID");
    Optional<String> source = transport.attribute("srcIpAddress");
    Optional<String> group = transport.attribute("ipAddress");
    OptionalLong port = transport.number("port");
    try {
      if (source.isPresent() && group.isPresent() && port.isPresent()) {
        Flow flow =
            new Flow(
                Flow.address(source.get()),
                Flow.address(group.get()),
                (int) Math.min(port.getAsLong(), Integer.MAX_VALUE));
        audit.announced(
            Session.of(flow, transport.number("transmissionSessionID").orElse(0)), where);
      }
    } catch (IllegalArgumentException e) {
      audit.breach(
          OmaFinding.MISSING_FIELD,
          where,
          key.id(),
          "Transport is unusable: " + Text.excerpt(String.valueOf(e.getMessage())));
    }
  }

  /** Looks at a descriptor's line for a fragment of a unit. */
  void line(Node unit, Node fragment) {
    element(fragment);
    String name =
        unit.attribute("contentLocation")
            .orElse("TOI " + unit.attribute("transportObjectID").orElse("unknown"));
    fragment
        .attribute("id")
        .filter(id -> !id.isEmpty() && id.length() <= Checks.MAX_ID)
        .ifPresent(
            id ->
                audit.placed(
                    key.sibling(id),
                    fragment.number("transportID").orElse(0),
                    where + ", unit " + Text.excerpt(name)));
  }

  private void require(Node node, String... names) {
    String lacking =
        Stream.of(names)
            .filter(name -> !node.attribute(name).isPresent())
            .collect(Collectors.joining(" or "));
    if (!lacking.isEmpty()) {
      audit.breach(OmaFinding.MISSING_FIELD, where, key.id(), node.name() + " has no " + lacking);
    }
  }

  private void once(FindingCode code, String detail) {
    if (told.add(code)) {
      audit.breach(code, where, key.id(), detail);
    }
  }
}
