package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.sgdu.SgduEntry;

/** Breaks the standard on purpose. Each fault adds a unit of its own, and spoils nothing else. */
final class OmaFaultInjector {
  static final String MISSING = "guide.missing-fragment";
  static final String UNDECLARED = "guide.undeclared-fragment";
  static final String MISSING_FIELD = "oma.missing-field";
  private static final String REUSED = "guide.transport-id-reused";
  private static final String NOT_RAISED = "guide.version-not-raised";
  private static final String UNIX_TIME = "oma.unix-time";
  private static final String ZERO_VALIDITY = "oma.zero-validity";
  private static final String NAMESPACE = "oma.wrong-namespace";
  private static final String OMA = "urn:oma:xml:bcast:sg:fragments:1.1";
  private static final String WORDS = "A fault, sent on purpose";

  private OmaFaultInjector() {}

  static List<String> of(OmaOutputDialect dialect) {
    List<String> codes =
        new ArrayList<>(
            Arrays.asList(
                MISSING, UNDECLARED, REUSED, NOT_RAISED, UNIX_TIME, ZERO_VALIDITY, MISSING_FIELD));
    if (!dialect.isDraft()) {
      codes.add(NAMESPACE);
    }
    return codes;
  }

  /** Two fragments, of which the second is the faulty one. */
  static FragmentGroup group(String code, Instant now) {
    XmlElement faulty = preview(code);
    if (code.equals(UNIX_TIME)) {
      faulty = faulty.withAttribute("validFrom", now.truncatedTo(ChronoUnit.DAYS).getEpochSecond());
    } else if (code.equals(ZERO_VALIDITY)) {
      faulty = faulty.withAttribute("validFrom", 0).withAttribute("validTo", 0);
    } else if (code.equals(NAMESPACE)) {
      faulty =
          faulty.plus(
              XmlElement.of(OMA, "PrivateExt")
                  .plus(XmlElement.of(OMA, "Capabilities").withText("0509")));
    }
    Map<String, byte[]> fragments = new LinkedHashMap<>();
    fragments.put("companion", XmlWriter.document(preview(code + ":companion")));
    fragments.put(code, XmlWriter.document(faulty));
    return new FragmentGroup() {
      @Override
      public Span span() {
        return Span.ALWAYS;
      }

      @Override
      public Optional<String> serviceId() {
        return Optional.empty();
      }

      @Override
      public Map<String, byte[]> fragments() {
        return fragments;
      }
    };
  }

  /** What the unit of a fault's group holds. Without a fault, that is all the pieces. */
  static List<SgduEntry> carried(String code, List<SgduEntry> entries) {
    if (code.equals(MISSING)) {
      return entries.subList(0, 1);
    } else if (code.equals(NOT_RAISED)) {
      SgduEntry sound = entries.get(1);
      byte[] edited =
          new String(sound.bytes(), UTF_8).replace(WORDS, WORDS + ", and edited").getBytes(UTF_8);
      return Arrays.asList(entries.get(0), sound, copy(sound, sound.transportId(), edited));
    }
    return code.equals(UNDECLARED) ? entries : declared(code, entries);
  }

  /** What the descriptor lists of it. */
  static List<SgduEntry> declared(String code, List<SgduEntry> entries) {
    if (code.equals(REUSED)) {
      return Arrays.asList(
          entries.get(0),
          copy(entries.get(1), entries.get(0).transportId(), entries.get(1).bytes()));
    }
    return code.equals(UNDECLARED) ? entries.subList(0, 1) : entries;
  }

  static XmlElement transport(String code, XmlElement sound) {
    Map<String, String> attributes = sound.attributes();
    if (code.equals(MISSING_FIELD)) {
      attributes.keySet().removeIf(name -> name.matches("(?i)ipAddress|port"));
    }
    return sound.withAttributes(attributes);
  }

  private static XmlElement preview(String name) {
    return XmlElement.of(OMA, "PreviewData")
        .withAttribute("id", "urn:airguide:fault:" + name)
        .plus(XmlElement.of(OMA, "Text").withText(WORDS));
  }

  private static SgduEntry copy(SgduEntry entry, long transportId, byte[] bytes) {
    return new SgduEntry(transportId, entry.version(), entry.body(), bytes)
        .withIdentity(entry.id(), entry.validity())
        .withType(entry.type());
  }
}
