package org.airguide.oma.sgdd;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.StoredList;
import org.airguide.api.format.versioned.Declaration;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.ConformanceChecks;
import org.airguide.oma.OmaContext;
import org.airguide.oma.OmaFinding;
import org.airguide.oma.SessionPlanner;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.sgdu.TransportIds;
import org.airguide.oma.sgdu.UpdateOperation;
import org.jspecify.annotations.Nullable;

/** Streams one SGDD (OMA SG 5.4.1.5.2) into a batch of declarations, and applies that. */
public final class SgddParser implements Closeable {
  public static final String ROOT = "ServiceGuideDeliveryDescriptor";

  /** Decides whether a descriptor is put in force. */
  public interface Admission {
    /** By the standard's rule alone. */
    Admission BY_VERSION = (key, version, isOlder) -> !isOlder;

    boolean admits(Key key, long version, boolean isOlder) throws IOException;
  }

  private static final int MAX_SERVERS = 8;
  private static final int MAX_URL = 1024;
  private static final int MAX_SELECTORS = 256;
  private static final int MAX_CODE_CHARACTERS = 16_384;
  private static final int PURCHASE_CHANNEL = FragmentTypes.numberOf("PurchaseChannel");

  private final XmlReader xml;
  private final GuideSink sink;
  private final GuideFilter filter;
  private final Optional<Instant> now;
  private final Findings findings;
  private final ObjectAddress source;
  private final Key key;
  private final long version;
  private final VersionedBatch batch;
  private final Map<String, Set<String>> selectors = new HashMap<>();
  private final List<SgduDeclaration> units = new ArrayList<>();
  private final Map<String, String> urls = new HashMap<>();
  private final int depth;
  private final Optional<ConformanceChecks> checks;
  private final List<DialectElement> unicastServers = new ArrayList<>();
  private XmlElement head = XmlElement.of("", "Preamble");
  private @Nullable DeclaredIdLists ids;
  private boolean published;
  private int unitsOfOthers;

  /** The reader stands on the root element. */
  public SgddParser(OmaContext context, GuideFilter filter, String origin, ObjectAddress source)
      throws IOException {
    this.xml = context.xml;
    this.findings = context.findings;
    this.sink = context.sink;
    this.filter = filter;
    this.now = sink.now();
    this.source = source;
    depth = xml.depth();
    published = xml.namespace().startsWith("urn:oma:");
    DialectElement root = new DialectElement(xml.tag());
    // The draft's appendix C gives a descriptor no id.
    String id =
        root.attribute("id")
            .orElseGet(() -> source.entry().location().orElse("TOI " + source.entry().toi()));
    key = new Key(origin, OmaContext.checkedId(id));
    version = root.number("version").orElse(0) & 0xFFFFFFFFL;
    batch = context.versioned.batch(origin);
    checks = sink.audit().map(audit -> new ConformanceChecks(audit, source.toString(), key));
  }

  public static String carrierOf(ObjectAddress source) {
    return source.place()
        + source.session().map(session -> " TSI " + session.tsi().orElse(0)).orElse("");
  }

  public Key key() {
    return key;
  }

  /** Says that it came from a server. */
  public void servedBy(WebAddress server) {
    if (server.isTrusted()) {
      head = head.withAttribute(SgddMetadata.SERVER, server);
    }
  }

  /**
   * Applies it, if it is admitted.
   *
   * @param otherUnits how many units count towards the limit already
   * @param forFetching whether to gather its ids and servers
   */
  public Optional<Sgdd> read(int otherUnits, boolean forFetching, Admission admission)
      throws IOException {
    unitsOfOthers = otherUnits;
    ids = forFetching ? new DeclaredIdLists() : null;
    StoredList held = sink.lists(key.origin()).get(key.id());
    boolean isOlder = held != null && SerialNumbers.isAfter(held.version(), version, 32);
    if (!admission.admits(key, version, isOlder)) {
      findings.report(
          OmaFinding.OLD_DESCRIPTOR,
          source.toString(),
          isOlder
              ? "left out: a version newer than " + version + " is held"
              : "left out: another edition than this version " + version + " is on air");
      return Optional.empty();
    }
    while (xml.nextChild(depth)) {
      if (xml.name().equals("DescriptorEntry")) {
        entry();
      } else if (xml.name().equals("SGEntryPoints") && forFetching) {
        entryPoints(new DialectElement(xml.element()));
      } else if (xml.name().equals("NotificationReception")) {
        addToHead(xml.element());
      } else if (xml.name().equals("PrivateExt")) {
        XmlElement extension = xml.tag();
        while (xml.nextChild(depth + 1)) {
          if (xml.name().equals("RequestURL")) {
            addToHead(extension.plus(xml.element()));
          }
        }
      } else if (xml.name().equals("BSMList")) {
        XmlElement operators = xml.element();
        addToHead(operators);
        for (DialectElement selector : new DialectElement(operators).all("BSMSelector")) {
          selectors.put(selector.attribute("id").orElse(""), GroupingCriteria.codesOf(selector));
        }
        checkLimit(selectors.size(), MAX_SELECTORS, "operators");
        limitCodes(selectors.values().stream().flatMap(Set::stream));
      }
    }
    if (depth == 1) {
      xml.end();
    }
    if (xml.repairs() > 0) {
      findings.report(
          OmaFinding.AMPERSAND,
          source.toString(),
          "an '&' that begins no reference was read as text");
    }
    List<SgduDeclaration> lacking = apply().stream().map(units::get).collect(Collectors.toList());
    Sgdd sgdd = new Sgdd(key.id(), version, source, units, lacking);
    if (ids != null) {
      prepareFetching(sgdd, ids);
    }
    return Optional.of(sgdd);
  }

  private void addToHead(XmlElement part) throws MalformedException {
    head = head.plus(part);
    checkLimit(head.children().size(), MAX_SERVERS, "lists of operators and notification channels");
    checkLimit(
        head.toString().length(),
        SgddMetadata.MAX_BYTES,
        "characters of operators and notification channels");
  }

  @Override
  public void close() throws IOException {
    batch.close();
  }

  /** Gives the units that still lack a fragment. */
  private Set<Integer> apply() throws IOException {
    source
        .session()
        .ifPresent(session -> head = head.withAttribute(SgddMetadata.FLOW, session.flow()));
    SgddMetadata read =
        new SgddMetadata(
            key.origin(),
            head,
            fault ->
                findings.report(
                    OmaFinding.BAD_DECLARATION,
                    source.toString(),
                    "a part of NotificationReception is left out: "
                        + UntrustedText.excerpt(fault)));
    boolean isEmpty = read.channels().size() + read.operators().size() == 0;
    return batch.replace(
        key.id(),
        carrierOf(source),
        version,
        isEmpty ? new byte[0] : XmlWriter.document(head),
        read.boundaries());
  }

  private void prepareFetching(Sgdd sgdd, DeclaredIdLists lists) {
    lists.flush();
    if (lists.isFull()) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          source.toString(),
          "its last ids are past the limit of what can be fetched");
    }
    sgdd.published = published;
    for (DialectElement server : unicastServers) {
      sgdd.entryPoints.add(server.plain());
      // 0 is a guide of its own.
      if (server.number("relationOfICWithBC").orElse(0) != 0) {
        sgdd.servers.add(server.plain());
      }
    }
  }

  private void entryPoints(DialectElement entryPoints) {
    if (GroupingCriteria.NONE.and(entryPoints, selectors, filter).suits) {
      entryPoints.within("UnicastServerURL").stream()
          .filter(server -> server.plain().length() <= MAX_URL)
          .limit(MAX_SERVERS - (long) unicastServers.size())
          .forEach(unicastServers::add);
    }
  }

  private void entry() throws IOException {
    int first = units.size();
    GroupingCriteria groupingCriteria = GroupingCriteria.NONE;
    List<String> servers = new ArrayList<>(0);
    boolean hasTransport = false;
    Optional<SessionRequest> transport = transport(new DialectElement(XmlElement.of("", "")));
    while (xml.nextChild(depth + 1)) {
      if (xml.name().equals("GroupingCriteria")) {
        DialectElement criteria = new DialectElement(xml.element());
        checks.ifPresent(strict -> strict.element(criteria));
        groupingCriteria = groupingCriteria.and(criteria, selectors, filter);
      } else if (xml.name().equals("Transport")) {
        DialectElement given = new DialectElement(xml.tag());
        checks.ifPresent(strict -> strict.transport(given));
        transport = transport(given);
        hasTransport = true;
      } else if (xml.name().equals("AlternativeAccessURL") && ids != null) {
        // Entries mostly name the same few, which are then held once.
        String url = new DialectElement(xml.element()).plain();
        if (!url.isEmpty()
            && url.length() <= MAX_URL
            && servers.size() < MAX_SERVERS
            && (urls.size() < MAX_SELECTORS || urls.containsKey(url))) {
          servers.add(urls.computeIfAbsent(url, Function.identity()));
        }
      } else if (xml.name().equals("ServiceGuideDeliveryUnit")) {
        DialectElement about = new DialectElement(xml.tag());
        checks.ifPresent(strict -> strict.element(about));
        units.add(new SgduDeclaration(about));
        checkLimit(units.size() + unitsOfOthers, SessionPlanner.MAX_UNITS, "declared units");
        Span validity = about.span("validFrom", "validTo");
        while (xml.nextChild(depth + 2)) {
          if (xml.name().equals("Fragment")) {
            DialectElement line = new DialectElement(xml.element());
            checks.ifPresent(strict -> strict.line(about, line));
            fragment(line, groupingCriteria, validity);
          }
        }
      }
    }
    for (SgduDeclaration declaration : units.subList(first, units.size())) {
      declaration.isSentBy(transport);
      declaration.servers = servers;
      declaration.hasTransport = hasTransport;
    }
  }

  /** What a Transport leaves out is as in the descriptor's own session. */
  private Optional<SessionRequest> transport(DialectElement transport) {
    if (!source.session().isPresent()) {
      return Optional.empty();
    }
    Session own = source.session().get();
    try {
      InetAddress group =
          transport.attribute("ipAddress").map(Flow::address).orElse(own.flow().destination());
      int port = transport.attribute("port").map(Integer::valueOf).orElse(own.flow().port());
      // Head-ends announce wrong sources, so one is used only where a join cannot do without it.
      InetAddress sender =
          Flow.isSourceSpecific(group)
              ? transport
                  .attribute("srcIpAddress")
                  .map(Flow::address)
                  .orElse(own.flow().source().orElse(null))
              : null;
      Session session =
          Session.of(
              new Flow(sender, group, port),
              transport
                  .attribute("transmissionSessionID")
                  .map(Long::valueOf)
                  .orElse(own.tsi().orElse(0)));
      // The draft has no hasFDT, and allows either way.
      boolean hasTable =
          transport.flag("hasFDT").orElse(!transport.attributes().containsKey("SessionID"));
      return Optional.of(
          hasTable
              ? SessionRequest.flute(session)
              : SessionRequest.alc(session, Collections.emptyList()));
    } catch (IllegalArgumentException e) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          source.toString(),
          "a Transport is left out: " + UntrustedText.excerpt(String.valueOf(e.getMessage())));
      return Optional.empty();
    }
  }

  private void fragment(DialectElement fragment, GroupingCriteria ofEntry, Span ofUnit)
      throws IOException {
    String id = fragment.attribute("id").orElse("");
    long declared = fragment.number("version").orElse(-1);
    if (id.isEmpty() || declared >>> 32 != 0) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          source.toString(),
          "a Fragment with no " + (id.isEmpty() ? "id" : "version") + " is left out");
      return;
    }
    GroupingCriteria groupingCriteria =
        fragment
            .first("GroupingCriteria")
            .map(own -> ofEntry.and(own, selectors, filter))
            .orElse(ofEntry);
    Span validity = fragment.span("validFrom", "validTo").orElse(ofUnit);
    int operation =
        UpdateOperation.of(fragment.number("updatedescriptor").orElse(-1))
            .map(UpdateOperation::number)
            .orElse(-1);
    boolean mayBeChannel =
        fragment.number("fragmentType").orElse(PURCHASE_CHANNEL) == PURCHASE_CHANNEL;
    if (!groupingCriteria.providers.isEmpty()) {
      limitCodes(groupingCriteria.providers.stream());
    }
    if (groupingCriteria.suits) {
      units.get(units.size() - 1).carries(groupingCriteria.time);
    }
    boolean wanted = groupingCriteria.suits && filter.takesTime(groupingCriteria.time, now);
    if (ids != null && wanted) {
      ids.add(units.get(units.size() - 1), id);
      published |= fragment.attribute("fragmentEncoding").isPresent();
    }
    batch.declare(
        new Declaration(
            OmaContext.checkedId(id),
            declared,
            validity,
            operation,
            mayBeChannel ? groupingCriteria.providers : groupingCriteria.selectorIds,
            wanted),
        units.size() - 1);
    OptionalLong transportId = fragment.number("transportID");
    // A published descriptor gives the encoding, and its units need no binding.
    if (transportId.isPresent() && !fragment.attribute("fragmentEncoding").isPresent()) {
      TransportIds.declare(batch, transportId.getAsLong(), id, validity);
    }
    if (operation == UpdateOperation.DELETE.number()) {
      batch.delete(id, declared);
    }
  }

  private static void limitCodes(Stream<String> codes) throws MalformedException {
    checkLimit(
        codes.mapToInt(String::length).sum(),
        MAX_CODE_CHARACTERS,
        "characters of operators' codes");
  }
}
