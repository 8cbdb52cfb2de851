package org.airguide.ipdc;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.carousel.Contest;
import org.airguide.wire.model.Tag;

/** The descriptors of one bootstrap session (TS 102 471 9.2.1). Version 2 is preferred (H.3). */
final class AirBootstrap {
  static final String OMA_TYPE = "application/vnd.oma.bcast.sgboot";

  /** The types that only a bootstrap session has. */
  static final List<String> TYPES =
      Collections.unmodifiableList(
          Arrays.asList(
              AccessPoint.MEDIA_TYPE, AccessPoint.MEDIA_TYPE_2, Esg.PROVIDERS_TYPE, OMA_TYPE));

  static final int MAX_BYTES = 128 * 1024;

  /** How long version 1 is passed over while version 2 is listed but does not come. */
  private static final long PATIENCE_MILLIS = 30_000;

  final Session session;

  private final Workbench bench;
  private final Map<Integer, Tag> providers = new HashMap<>();
  private final Map<Integer, List<AccessPoint>> points = new HashMap<>();

  /** The object that each descriptor in force came in, by its type. */
  private final Map<String, Integer> objects = new HashMap<>();

  private List<Esg> guides = Collections.emptyList();
  private long heardAt;
  private boolean secondIsBroken;
  private boolean changed;
  private boolean resolved;
  private boolean current;
  private boolean hasOmaDescriptor;

  AirBootstrap(Workbench bench, Session session) {
    this.bench = bench;
    this.session = session;
    heardAt = bench.clock.elapsedMillis();
  }

  /** Version 1's ProviderDiscovery has no type of its own. */
  static boolean mayBeDescriptor(FileEntry entry) {
    return TYPES.contains(Listed.typeOf(entry)) || Listed.typeOf(entry).equals("text/xml");
  }

  List<Esg> guides() {
    return guides;
  }

  /**
   * Whether its guides are of the broadcast that is being heard, and not of an earlier recording.
   */
  boolean isCurrent() {
    return current;
  }

  /** Whether all its descriptors have left the air. They are then received again if they return. */
  boolean leaves(ObjectAddress witness) {
    boolean leaves =
        !objects.isEmpty()
            && objects.values().stream().allMatch(one -> bench.rounds.hasLeft(one, witness, false));
    if (leaves) {
      objects.values().forEach(bench.rounds::askAgain);
    }
    return leaves;
  }

  boolean namesOma() {
    return hasOmaDescriptor || guides.stream().anyMatch(Esg::isOma);
  }

  /** Whether descriptors are listed or have begun to come, and do not yet make a pair. */
  boolean isAwaited() {
    return !resolved && !(hasOmaDescriptor && points.isEmpty());
  }

  void take(ObjectAddress address, byte[] bytes) {
    String type = Listed.typeOf(address.entry());
    int version = type.equals(Esg.PROVIDERS_TYPE) || type.equals(AccessPoint.MEDIA_TYPE_2) ? 2 : 1;
    String kind = TYPES.contains(type) ? type : "";
    Contest contest = bench.rounds.contest(address);
    int held = objects.getOrDefault(kind, contest.fingerprint());
    if (contest.hasLostBefore() && !contest.outlasts(held)) {
      return;
    }
    contest.displaced(held);
    objects.put(kind, contest.fingerprint());
    try {
      if (bytes.length > MAX_BYTES) {
        throw new MalformedException(
            "past the limit of " + MAX_BYTES + " bytes for a bootstrap descriptor");
      } else if (type.equals(OMA_TYPE)) {
        hasOmaDescriptor = true;
        bench.findings.report(
            IpdcFinding.OTHER_FORMAT,
            address.toString(),
            "it leads to an OMA guide, in a layout that is not known; OMA's default entry point is tried");
      } else if (type.startsWith(AccessPoint.MEDIA_TYPE)) {
        points.put(version, AccessPoint.read(bytes));
      } else {
        Tag root = new Tag(bench.xml.document(bytes));
        if (!root.is(Esg.PROVIDERS_ROOT)) {
          throw new MalformedException("its root is " + Text.excerpt(root.name()));
        }
        providers.put(version, root);
      }
    } catch (MalformedException e) {
      secondIsBroken |= version == 2;
      bench.findings.report(
          IpdcFinding.BOOTSTRAP, address.toString(), "left out: " + e.getMessage());
    }
    changed = true;
  }

  /**
   * Forgets the descriptors, since the next may be of another broadcast. Their guides stay till
   * then.
   */
  void restart() {
    providers.clear();
    points.clear();
    objects.clear();
    current = false;
    secondIsBroken = false;
    changed = false;
    heardAt = Long.MAX_VALUE;
  }

  /**
   * Pairs the descriptors, and tells whether that gave news.
   *
   * @param last whether nothing more will come
   */
  boolean resolve(Listing listing, boolean last) {
    boolean secondIsListed = listing.descriptors.contains(AccessPoint.MEDIA_TYPE_2);
    if (listing.isFull()
        && !secondIsListed
        && listing.descriptors.contains(AccessPoint.MEDIA_TYPE)
        && points.containsKey(1)) {
      changed |= points.remove(2) != null;
    }
    if (!changed) {
      return false;
    }
    heardAt = Math.min(heardAt, bench.clock.elapsedMillis());
    boolean patient =
        !last
            && !secondIsBroken
            && (secondIsListed || !listing.hasTable())
            && bench.clock.elapsedMillis() - heardAt < PATIENCE_MILLIS;
    int version = providers.containsKey(2) && points.containsKey(2) ? 2 : 1;
    Tag discovery = providers.get(version);
    // Other formats have access descriptors of their own.
    boolean allForeign =
        discovery != null
            && !listing.descriptors.contains(AccessPoint.MEDIA_TYPE)
            && discovery.all("ServiceProvider").stream()
                .allMatch(
                    one ->
                        !one.attribute("format").orElse("urn:dvb:ipdc").startsWith("urn:dvb:ipdc"));
    if (discovery == null
        || (version == 1 && (patient || !(allForeign || points.containsKey(1))))) {
      return false;
    }
    changed = false;
    try {
      guides =
          Esg.of(
              discovery, points.getOrDefault(version, Collections.emptyList()), Optional.empty());
      resolved = true;
      current = true;
      report(bench, guides, session.toString());
    } catch (MalformedException e) {
      bench.findings.report(
          IpdcFinding.BOOTSTRAP, session.toString(), "left out: " + e.getMessage());
    }
    return true;
  }

  /** Says which of a bootstrap's guides cannot be taken. */
  static void report(Workbench bench, List<Esg> guides, String where) {
    for (Esg esg : guides) {
      if (!esg.isIpdc()) {
        bench.findings.report(
            IpdcFinding.OTHER_FORMAT,
            where,
            "the guide of "
                + esg
                + " has the format "
                + Text.excerpt(esg.format)
                + (esg.isOma() && !esg.server.isPresent()
                    ? "; OMA's default entry point is tried"
                    : ", and is passed over"));
      } else if (!esg.isReachable()) {
        bench.findings.report(
            IpdcFinding.BOOTSTRAP, where, "the guide of " + esg + " has no access point");
      } else if (esg.isNeighbouring()) {
        bench.findings.report(
            IpdcFinding.NEIGHBOUR, where, esg + " is of a neighbouring stream, and is passed over");
      }
    }
  }
}
