package org.airguide.ipdc.bootstrap;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.carousel.ContentConflict;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.broadcast.ContainerListing;

/** The descriptors of one bootstrap session (TS 102 471 9.2.1). Version 2 is preferred (H.3). */
public final class BroadcastBootstrap {
  public static final String OMA_TYPE = "application/vnd.oma.bcast.sgboot";

  /** The types that only a bootstrap session has. */
  public static final List<String> TYPES =
      Collections.unmodifiableList(
          Arrays.asList(
              EsgAccessPoint.MEDIA_TYPE,
              EsgAccessPoint.MEDIA_TYPE_2,
              OfferedEsg.PROVIDERS_TYPE,
              OMA_TYPE));

  public static final int MAX_BYTES = 128 * 1024;

  /** How long version 1 is passed over while version 2 is listed but does not come. */
  private static final long MAX_WAIT_MILLIS = 30_000;

  public final Session session;

  private final IpdcContext context;
  private final Map<Integer, LenientElement> providers = new HashMap<>();
  private final Map<Integer, List<EsgAccessPoint>> points = new HashMap<>();

  /** The object that each descriptor in force came in, by its type. */
  private final Map<String, Integer> objects = new HashMap<>();

  private List<OfferedEsg> guides = Collections.emptyList();
  private long heardAt;
  private boolean secondIsBroken;
  private boolean changed;
  private boolean resolved;
  private boolean current;
  private boolean hasOmaDescriptor;

  BroadcastBootstrap(IpdcContext context, Session session) {
    this.context = context;
    this.session = session;
    heardAt = context.clock.elapsedMillis();
  }

  /** Version 1's ProviderDiscovery has no type of its own. */
  public static boolean mayBeDescriptor(FileEntry entry) {
    return TYPES.contains(FdtSchema.typeOf(entry)) || FdtSchema.typeOf(entry).equals("text/xml");
  }

  List<OfferedEsg> guides() {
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
            && objects.values().stream()
                .allMatch(one -> context.rounds.hasLeft(one, witness, false));
    if (leaves) {
      objects.values().forEach(context.rounds::askAgain);
    }
    return leaves;
  }

  boolean namesOma() {
    return hasOmaDescriptor || guides.stream().anyMatch(OfferedEsg::isOma);
  }

  /** Whether descriptors are listed or have begun to come, and do not yet make a pair. */
  boolean isAwaited() {
    return !resolved && !(hasOmaDescriptor && points.isEmpty());
  }

  public void take(ObjectAddress address, byte[] bytes) {
    String type = FdtSchema.typeOf(address.entry());
    int version =
        type.equals(OfferedEsg.PROVIDERS_TYPE) || type.equals(EsgAccessPoint.MEDIA_TYPE_2) ? 2 : 1;
    String kind = TYPES.contains(type) ? type : "";
    ContentConflict conflict = context.rounds.contest(address);
    int held = objects.getOrDefault(kind, conflict.fingerprint());
    if (conflict.hasLostBefore() && !conflict.outlasts(held)) {
      return;
    }
    conflict.displaced(held);
    objects.put(kind, conflict.fingerprint());
    try {
      if (bytes.length > MAX_BYTES) {
        throw new MalformedException(
            "past the limit of " + MAX_BYTES + " bytes for a bootstrap descriptor");
      } else if (type.equals(OMA_TYPE)) {
        hasOmaDescriptor = true;
        context.findings.report(
            IpdcFinding.OTHER_FORMAT,
            address.toString(),
            "it leads to an OMA guide, in a layout that is not known; OMA's default entry point is tried");
      } else if (type.startsWith(EsgAccessPoint.MEDIA_TYPE)) {
        points.put(version, EsgAccessPoint.read(bytes));
      } else {
        LenientElement root = new LenientElement(context.xml.document(bytes));
        if (!root.is(OfferedEsg.PROVIDERS_ROOT)) {
          throw new MalformedException("its root is " + UntrustedText.excerpt(root.name()));
        }
        providers.put(version, root);
      }
    } catch (MalformedException e) {
      secondIsBroken |= version == 2;
      context.findings.report(
          IpdcFinding.BOOTSTRAP, address.toString(), "left out: " + e.getMessage());
    }
    changed = true;
  }

  /**
   * Forgets the descriptors, since the next may be of another broadcast. Their guides stay till
   * then.
   */
  public void restart() {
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
  public boolean resolve(ContainerListing listing, boolean last) {
    boolean secondIsListed = listing.descriptors.contains(EsgAccessPoint.MEDIA_TYPE_2);
    if (listing.isFull()
        && !secondIsListed
        && listing.descriptors.contains(EsgAccessPoint.MEDIA_TYPE)
        && points.containsKey(1)) {
      changed |= points.remove(2) != null;
    }
    if (!changed) {
      return false;
    }
    heardAt = Math.min(heardAt, context.clock.elapsedMillis());
    boolean mayWait =
        !last
            && !secondIsBroken
            && (secondIsListed || !listing.hasTable())
            && context.clock.elapsedMillis() - heardAt < MAX_WAIT_MILLIS;
    int version = providers.containsKey(2) && points.containsKey(2) ? 2 : 1;
    LenientElement discovery = providers.get(version);
    // Other formats have access descriptors of their own.
    boolean allForeign =
        discovery != null
            && !listing.descriptors.contains(EsgAccessPoint.MEDIA_TYPE)
            && discovery.all("ServiceProvider").stream()
                .allMatch(
                    one ->
                        !one.attribute("format").orElse("urn:dvb:ipdc").startsWith("urn:dvb:ipdc"));
    if (discovery == null
        || (version == 1 && (mayWait || !(allForeign || points.containsKey(1))))) {
      return false;
    }
    changed = false;
    try {
      guides =
          OfferedEsg.of(
              discovery, points.getOrDefault(version, Collections.emptyList()), Optional.empty());
      resolved = true;
      current = true;
      report(context, guides, session.toString());
    } catch (MalformedException e) {
      context.findings.report(
          IpdcFinding.BOOTSTRAP, session.toString(), "left out: " + e.getMessage());
    }
    return true;
  }

  /** Says which of a bootstrap's guides cannot be taken. */
  static void report(IpdcContext context, List<OfferedEsg> guides, String where) {
    for (OfferedEsg esg : guides) {
      if (!esg.isIpdc()) {
        context.findings.report(
            IpdcFinding.OTHER_FORMAT,
            where,
            "the guide of "
                + esg
                + " has the format "
                + UntrustedText.excerpt(esg.format)
                + (esg.isOma() && !esg.server.isPresent()
                    ? "; OMA's default entry point is tried"
                    : ", and is passed over"));
      } else if (!esg.isReachable()) {
        context.findings.report(
            IpdcFinding.BOOTSTRAP, where, "the guide of " + esg + " has no access point");
      } else if (esg.isNeighbouring()) {
        context.findings.report(
            IpdcFinding.NEIGHBOUR, where, esg + " is of a neighbouring stream, and is passed over");
      }
    }
  }
}
