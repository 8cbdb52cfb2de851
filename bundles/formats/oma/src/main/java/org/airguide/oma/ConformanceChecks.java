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
import org.airguide.api.format.GuideAudit;
import org.airguide.api.model.Key;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.fragment.FragmentValidator;

/**
 * Tells an audit of what the standard forbids in one fragment or descriptor, and reception
 * forgives.
 */
public final class ConformanceChecks {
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

  private final GuideAudit audit;
  private final String where;
  private final Key key;
  private final Set<FindingCode> told = new HashSet<>();

  public ConformanceChecks(GuideAudit audit, String where, Key key) {
    this.audit = audit;
    this.where = where;
    this.key = key;
  }

  public void fragment(DialectElement root) {
    require(root, "version");
    element(root);
  }

  /** Looks at an element and all within it. */
  public void element(DialectElement element) {
    for (String name : TIMES) {
      String text = element.attribute(name).orElse("");
      long seconds = XmlValues.unsigned(text).orElse(-1);
      if (seconds == 0 && name.startsWith("valid")) {
        once(
            OmaFinding.ZERO_VALIDITY,
            element.name() + " has " + name + "=\"0\" where it should have none");
      } else if (seconds > 0
          && seconds < NtpTime.UNIX_EPOCH
          && XmlValues.time(seconds).equals(Optional.of(Instant.ofEpochSecond(seconds)))) {
        once(
            OmaFinding.UNIX_TIME,
            element.name()
                + " has "
                + name
                + "=\""
                + seconds
                + "\", which is "
                + Instant.ofEpochSecond(seconds)
                + " in Unix seconds, not NTP");
      }
    }
    if (ATSC_ELEMENTS.contains(element.name())
        && element.namespace().startsWith("urn:oma:xml:bcast:sg:")) {
      once(OmaFinding.NAMESPACE, element.name() + " is in OMA's namespace, not ATSC's");
    }
    element.all().forEach(this::element);
  }

  /** Looks at a descriptor's Transport. */
  public void transport(DialectElement transport) {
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
          "Transport is unusable: " + UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
  }

  /** Looks at a descriptor's line for a fragment of a unit. */
  public void line(DialectElement unit, DialectElement fragment) {
    element(fragment);
    String name =
        unit.attribute("contentLocation")
            .orElse("TOI " + unit.attribute("transportObjectID").orElse("unknown"));
    fragment
        .attribute("id")
        .filter(id -> !id.isEmpty() && id.length() <= FragmentValidator.MAX_ID)
        .ifPresent(
            id ->
                audit.placed(
                    key.sibling(id),
                    fragment.number("transportID").orElse(0),
                    where + ", unit " + UntrustedText.excerpt(name)));
  }

  private void require(DialectElement element, String... names) {
    String lacking =
        Stream.of(names)
            .filter(name -> !element.attribute(name).isPresent())
            .collect(Collectors.joining(" or "));
    if (!lacking.isEmpty()) {
      audit.breach(
          OmaFinding.MISSING_FIELD, where, key.id(), element.name() + " has no " + lacking);
    }
  }

  private void once(FindingCode code, String detail) {
    if (told.add(code)) {
      audit.breach(code, where, key.id(), detail);
    }
  }
}
