package org.airguide.oma;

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
import org.airguide.api.format.Changes;
import org.airguide.api.format.Declarations;
import org.airguide.api.format.Interest;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.oma.model.DescriptorHead;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Operation;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/** Streams one SGDD (OMA SG 5.4.1.5.2) into the store's declarations. */
final class DescriptorReader {
  static final String ROOT = "ServiceGuideDeliveryDescriptor";

  /** Decides whether a descriptor is put in force. */
  interface Admission {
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
  private final Changes changes;
  private final Interest interest;
  private final Optional<Instant> now;
  private final Findings findings;
  private final ObjectAddress source;
  private final Key key;
  private final long version;
  private final Declarations list;
  private final Map<String, Set<String>> selectors = new HashMap<>();
  private final List<DeclaredUnit> units = new ArrayList<>();
  private final Map<String, String> urls = new HashMap<>();
  private final int depth;
  private final Optional<Breaches> breaches;
  private final List<Node> unicastServers = new ArrayList<>();
  private XmlElement head = XmlElement.of("", "Preamble");
  private @Nullable IdLists ids;
  private boolean published;
  private int unitsOfOthers;

  /** The reader stands on the root element. */
  DescriptorReader(
      Workbench bench,
      Changes changes,
      Interest interest,
      Optional<Instant> now,
      String origin,
      ObjectAddress source)
      throws IOException {
    this.xml = bench.xml;
    this.findings = bench.findings;
    this.changes = changes;
    this.interest = interest;
    this.now = now;
    this.source = source;
    depth = xml.depth();
    published = xml.namespace().startsWith("urn:oma:");
    Node root = new Node(xml.tag());
    // The draft's appendix C gives a descriptor no id.
    String id =
        root.attribute("id")
            .orElseGet(() -> source.entry().location().orElse("TOI " + source.entry().toi()));
    key = new Key(origin, Workbench.checkedId(id));
    version = root.number("version").orElse(0) & 0xFFFFFFFFL;
    list = changes.declare(key);
    breaches = changes.audit().map(audit -> new Breaches(audit, source.toString(), key));
  }

  static String carrierOf(ObjectAddress source) {
    return source.place()
        + source.session().map(session -> " TSI " + session.tsi().orElse(0)).orElse("");
  }

  Key key() {
    return key;
  }

  /** Says that it came from a server. */
  void servedBy(WebAddress server) {
    if (server.isTrusted()) {
      head = head.withAttribute(DescriptorHead.SERVER, server);
    }
  }

  /**
   * Applies it, if it is admitted.
   *
   * @param otherUnits how many units count towards the limit already
   * @param forFetching whether to gather its ids and servers
   */
  Optional<Descriptor> read(int otherUnits, boolean forFetching, Admission admission)
      throws IOException {
    unitsOfOthers = otherUnits;
    ids = forFetching ? new IdLists() : null;
    boolean isOlder = !list.accepts(version);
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
        entryPoints(new Node(xml.element()));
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
        for (Node selector : new Node(operators).all("BSMSelector")) {
          selectors.put(selector.attribute("id").orElse(""), Grouping.codesOf(selector));
        }
        limit(selectors.size(), MAX_SELECTORS, "operators");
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
    List<DeclaredUnit> lacking =
        list.finish(version, carrierOf(source)).stream()
            .map(units::get)
            .collect(Collectors.toList());
    keepHead();
    Descriptor descriptor = new Descriptor(key.id(), version, source, units, lacking);
    if (ids != null) {
      prepareFetching(descriptor, ids);
    }
    return Optional.of(descriptor);
  }

  private void addToHead(XmlElement part) throws MalformedException {
    head = head.plus(part);
    limit(head.children().size(), MAX_SERVERS, "lists of operators and notification channels");
    limit(
        head.toString().length(),
        DescriptorHead.MAX_BYTES,
        "characters of operators and notification channels");
  }

  private void keepHead() throws IOException {
    source
        .session()
        .ifPresent(session -> head = head.withAttribute(DescriptorHead.FLOW, session.flow()));
    DescriptorHead read =
        new DescriptorHead(
            key.origin(),
            head,
            fault ->
                findings.report(
                    OmaFinding.BAD_DECLARATION,
                    source.toString(),
                    "a part of NotificationReception is left out: " + Text.excerpt(fault)));
    boolean isEmpty = read.channels().size() + read.operators().size() == 0;
    changes.keepPreamble(key, isEmpty ? new byte[0] : XmlWriter.document(head), read.boundaries());
  }

  private void prepareFetching(Descriptor descriptor, IdLists lists) {
    lists.flush();
    if (lists.isFull()) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          source.toString(),
          "its last ids are past the limit of what can be fetched");
    }
    descriptor.published = published;
    for (Node server : unicastServers) {
      descriptor.entryPoints.add(server.plain());
      // 0 is a guide of its own.
      if (server.number("relationOfICWithBC").orElse(0) != 0) {
        descriptor.servers.add(server.plain());
      }
    }
  }

  private void entryPoints(Node entryPoints) {
    if (Grouping.NONE.and(entryPoints, selectors, interest).suits) {
      entryPoints.within("UnicastServerURL").stream()
          .filter(server -> server.plain().length() <= MAX_URL)
          .limit(MAX_SERVERS - (long) unicastServers.size())
          .forEach(unicastServers::add);
    }
  }

  private void entry() throws IOException {
    int first = units.size();
    Grouping grouping = Grouping.NONE;
    List<String> servers = new ArrayList<>(0);
    boolean hasTransport = false;
    Optional<SessionRequest> transport = transport(new Node(XmlElement.of("", "")));
    while (xml.nextChild(depth + 1)) {
      if (xml.name().equals("GroupingCriteria")) {
        Node criteria = new Node(xml.element());
        breaches.ifPresent(strict -> strict.element(criteria));
        grouping = grouping.and(criteria, selectors, interest);
      } else if (xml.name().equals("Transport")) {
        Node given = new Node(xml.tag());
        breaches.ifPresent(strict -> strict.transport(given));
        transport = transport(given);
        hasTransport = true;
      } else if (xml.name().equals("AlternativeAccessURL") && ids != null) {
        // Entries mostly name the same few, which are then held once.
        String url = new Node(xml.element()).plain();
        if (!url.isEmpty()
            && url.length() <= MAX_URL
            && servers.size() < MAX_SERVERS
            && (urls.size() < MAX_SELECTORS || urls.containsKey(url))) {
          servers.add(urls.computeIfAbsent(url, Function.identity()));
        }
      } else if (xml.name().equals("ServiceGuideDeliveryUnit")) {
        Node about = new Node(xml.tag());
        breaches.ifPresent(strict -> strict.element(about));
        units.add(new DeclaredUnit(about));
        limit(units.size() + unitsOfOthers, Plan.MAX_UNITS, "declared units");
        Span validity = about.span("validFrom", "validTo");
        while (xml.nextChild(depth + 2)) {
          if (xml.name().equals("Fragment")) {
            Node line = new Node(xml.element());
            breaches.ifPresent(strict -> strict.line(about, line));
            fragment(line, grouping, validity);
          }
        }
      }
    }
    for (DeclaredUnit unit : units.subList(first, units.size())) {
      unit.isSentBy(transport);
      unit.servers = servers;
      unit.hasTransport = hasTransport;
    }
  }

  /** What a Transport leaves out is as in the descriptor's own session. */
  private Optional<SessionRequest> transport(Node transport) {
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
          "a Transport is left out: " + Text.excerpt(String.valueOf(e.getMessage())));
      return Optional.empty();
    }
  }

  private void fragment(Node fragment, Grouping ofEntry, Span ofUnit) throws IOException {
    String id = fragment.attribute("id").orElse("");
    long declared = fragment.number("version").orElse(-1);
    if (id.isEmpty() || declared >>> 32 != 0) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          source.toString(),
          "a Fragment with no " + (id.isEmpty() ? "id" : "version") + " is left out");
      return;
    }
    Grouping grouping =
        fragment
            .first("GroupingCriteria")
            .map(own -> ofEntry.and(own, selectors, interest))
            .orElse(ofEntry);
    Span validity = fragment.span("validFrom", "validTo").orElse(ofUnit);
    int operation =
        Operation.of(fragment.number("updatedescriptor").orElse(-1))
            .map(Operation::number)
            .orElse(-1);
    boolean mayBeChannel =
        fragment.number("fragmentType").orElse(PURCHASE_CHANNEL) == PURCHASE_CHANNEL;
    limitCodes(grouping.providers.stream());
    if (grouping.suits) {
      units.get(units.size() - 1).carries(grouping.time);
    }
    boolean wanted = grouping.suits && interest.takesTime(grouping.time, now);
    if (ids != null && wanted) {
      ids.add(units.get(units.size() - 1), id);
      published |= fragment.attribute("fragmentEncoding").isPresent();
    }
    list.add(
        new Declarations.Line(
            Workbench.checkedId(id),
            declared,
            validity,
            operation,
            mayBeChannel ? grouping.providers : grouping.selectorIds,
            wanted),
        units.size() - 1);
    OptionalLong transportId = fragment.number("transportID");
    // A published descriptor gives the encoding, and its units need no binding.
    if (transportId.isPresent() && !fragment.attribute("fragmentEncoding").isPresent()) {
      changes.bind(transportId.getAsLong(), key.sibling(id), validity.end().orElse(null));
    }
    if (operation == Operation.DELETE.number()) {
      changes.delete(key.sibling(id), declared);
    }
  }

  private static void limitCodes(Stream<String> codes) throws MalformedException {
    limit(
        codes.mapToInt(String::length).sum(),
        MAX_CODE_CHARACTERS,
        "characters of operators' codes");
  }

  private static void limit(int count, int most, String what) throws MalformedException {
    if (count > most) {
      throw new MalformedException("past the limit of " + most + " " + what);
    }
  }
}
