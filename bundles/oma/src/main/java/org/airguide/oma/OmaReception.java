package org.airguide.oma;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.format.Reception;
import org.airguide.api.model.Key;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.xml.Values;

/** Follows entry points, from file table to descriptor to unit, and hears what recordings hold. */
final class OmaReception implements Reception, ObjectListener {
  private static final int MAX_SESSIONS = 1024;

  private final Receiver receiver;
  private final Intake intake;

  private final Workbench bench;
  private final Plan plan;
  private final Interaction channel;
  private final Prompts prompts;
  private final Subscription overhearing;
  private final Map<Session, Announcement> announcements = new HashMap<>();

  /** The origins given to places in a recording that nothing had claimed yet. */
  private final Map<String, String> provisional = new HashMap<>();

  OmaReception(
      Receiver receiver,
      Intake intake,
      Interest interest,
      OmaSettings settings,
      Network network,
      Findings findings) {
    this.receiver = receiver;
    this.intake = intake;

    this.bench = new Workbench(settings, findings);
    this.plan = new Plan(receiver, this, interest, findings);
    this.channel = new Interaction(network, receiver, intake, interest, bench, plan, this);
    this.prompts = new Prompts(channel);
    this.overhearing = receiver.overhear(this);
    if (!settings.dnsDomain.isEmpty()) {
      channel.follow(new WebGuide(channel, settings.dnsDomain));
    }
  }

  @Override
  public Subscription follow(EntryPoint entryPoint) {
    return add(entryPoint, true);
  }

  @Override
  public Subscription followWeb(EntryPoint entryPoint) {
    return entryPoint
        .address()
        .filter(any -> entryPoint.format().matches("(oma)?"))
        .map(address -> channel.follow(new WebGuide(channel, entryPoint, address)))
        .orElse(() -> {});
  }

  @Override
  public Subscription attribute(EntryPoint entryPoint) {
    return add(entryPoint, false);
  }

  @Override
  public void tick() {
    if (plan.isOutdated(intake.now())) {
      replan();
    }
    prompts.tick();
    channel.step();
  }

  @Override
  public void refresh(String origin) {
    prompts.refresh(origin);
  }

  @Override
  public void expect(Key fragment, long version) throws IOException {
    prompts.expect(fragment, version);
  }

  @Override
  public void apply(String origin, String source, byte[] object) throws IOException {
    Optional<String> owner = prompts.owner(origin, source);
    if (owner.isPresent()) {
      read(prompts.asObject(owner.get(), source, object), isDescriptor -> owner.get());
      // The worker may not be idle for long, and the notification is then recorded as done.
      intake.commit();
    }
  }

  @Override
  public void close() {
    channel.close();
    overhearing.close();
    plan.close();
  }

  /**
   * A unit that was applied is not taken again. Without a digest, a sender might have used its TOI
   * anew, so a descriptor must then vouch for it. Descriptors are never marked, and so are read
   * once a run.
   */
  @Override
  public boolean wants(ObjectAddress object) {
    FileEntry entry = object.entry();
    if (!Kinds.mayBeGuide(entry) || isTooLong(object)) {
      return false;
    }
    if (!object.session().isPresent()) {
      return true;
    }
    Session session = object.session().get();
    Routes routes = plan.routes();
    Set<String> origins = routes.originsOf(session);
    boolean unchanged =
        !origins.isEmpty()
            && (entry.attribute("Content-MD5").isPresent()
                || routes.isDeclared(session, entry.toi()))
            && origins.stream()
                .allMatch(
                    origin ->
                        intake.isSeen(Routes.fingerprint(origin, session, entry.toi()))
                            && intake.isSeen(Routes.detailedFingerprint(origin, session, entry)));
    return !unchanged && routes.isWanted(session, entry.toi());
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    Set<String> claimed =
        address.session().map(plan.routes()::originsOf).orElse(Collections.emptySet());
    if (claimed.isEmpty()) {
      read(object, isDescriptor -> unclaimedOrigin(address, isDescriptor));
    }
    for (String origin : claimed) {
      read(object, isDescriptor -> origin);
    }
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) throws IOException {
    Optional<Session> session = table.address().session().map(Routes::bare);
    if (!session.isPresent()) {
      return;
    }
    Announcement announcement = announcement(session.get());
    try (InputStream in = table.open()) {
      bench.xml.open(in);
      announcement.take(bench.xml, instanceId);
    }
    boolean split = announcement.splitsTois() && plan.noteSplit(session.get());
    if (announcement.isIdle()) {
      announcements.remove(session.get());
    }
    if (withdrawUnlisted(table.address(), announcement) || split) {
      replan();
    }
    countAwaited();
  }

  @Override
  public void idle() throws IOException {
    channel.idle();
    intake.commit();
  }

  @Override
  public void recordingEnded() {
    channel.recordingEnded();
  }

  private boolean isTooLong(ObjectAddress object) {
    long length =
        object
            .entry()
            .attribute("Content-Length")
            .map(text -> Values.unsigned(text.trim()).orElse(0))
            .orElse(0L);
    if (length > bench.settings.maxObject && Kinds.claimsToBeGuide(object.entry())) {
      bench.findings.report(
          OmaFinding.BAD_OBJECT,
          object.toString(),
          "left out: past the limit of " + bench.settings.maxObject + " bytes for a guide object");
    }
    return length > bench.settings.maxObject;
  }

  private void read(ReceivedObject object, ObjectReader.Owner owner) throws IOException {
    ObjectAddress address = object.address();
    ObjectReader reader = new ObjectReader(channel, object);
    reader.read(owner, plan);
    if (reader.needsRepeat) {
      address.session().ifPresent(session -> receiver.askAgain(session, address.entry().toi()));
    }
    Key key = reader.descriptorKey;
    if (key == null) {
      return;
    }
    if (reader.descriptor.isPresent()) {
      adopt(key.origin(), reader.descriptor.get());
      channel.read(key.origin(), reader.descriptor.get());
    }
    if (address.session().isPresent()) {
      Announcement announcement = announcement(Routes.bare(address.session().get()));
      announcement.markRead(address.entry().toi(), key.id());
      if (announcement.lists(address.entry().toi())) {
        withdrawUnlisted(address, announcement);
      }
      // An old version that has the session to itself may be a head-end starting again. Time tells.
      if (!reader.descriptor.isPresent()
          && announcement.listsOnly(address.entry().toi(), key.id())
          && !plan.cameElsewhere(key, address)) {
        receiver.askAgain(address.session().get(), address.entry().toi());
      }
    }
    replan();
    for (DeclaredUnit unit :
        reader.descriptor.map(descriptor -> descriptor.lacking).orElse(Collections.emptyList())) {
      unit.request.ifPresent(
          request ->
              unit.toi.ifPresent(toi -> receiver.askAgain(Routes.bare(request.session()), toi)));
    }
  }

  /** Takes over what came before the descriptor that accounts for it. */
  private void adopt(String origin, Descriptor descriptor) throws IOException {
    plan.put(origin, descriptor);
    plan.makeRoom(
        descriptor,
        source ->
            source
                .session()
                .map(Routes::bare)
                .map(announcements::get)
                .filter(table -> table.lists(source.entry().toi()))
                .isPresent());
    for (DeclaredUnit unit : descriptor.units) {
      Optional<String> earlier =
          unit.request.map(request -> provisional.get(placeOf(request.session())));
      if (earlier.isPresent() && !plan.hasDescriptors(earlier.get())) {
        merge(earlier.get(), origin);
      }
    }
    intake.atomically(
        changes -> {
          Updater updater =
              new Updater(bench, changes, origin, descriptor.source.toString(), Dialect.DRAFT);
          for (Piece piece : bench.orphans.takeBound(origin, changes)) {
            updater.take(piece);
          }
        });
  }

  private boolean withdrawUnlisted(ObjectAddress source, Announcement announcement)
      throws IOException {
    Optional<Set<String>> ids = announcement.all();
    if (!ids.isPresent()) {
      return false;
    }
    String carrier = DescriptorReader.carrierOf(source);
    Set<String> claimed =
        source.session().map(plan.routes()::originsOf).orElse(Collections.emptySet());
    for (String origin :
        claimed.isEmpty() ? Collections.singleton(unclaimedOrigin(source, true)) : claimed) {
      intake.atomically(changes -> changes.retainDescriptors(origin, carrier, ids.get()));
      // What a server gave while the air was silent is superseded too.
      for (String server : channel.carriersOf(origin)) {
        intake.atomically(changes -> changes.retainDescriptors(origin, server, ids.get()));
      }
    }
    plan.forget(
        (key, descriptor) ->
            DescriptorReader.carrierOf(descriptor.source).equals(carrier)
                && !ids.get().contains(key.id()));
    return true;
  }

  private String unclaimedOrigin(ObjectAddress address, boolean isDescriptor) {
    Optional<String> neighbour = address.session().flatMap(plan.routes()::neighbourOf);
    if (neighbour.isPresent() && !isDescriptor) {
      return neighbour.get();
    }
    String origin = intake.originAt(address.place());
    if (provisional.size() < MAX_SESSIONS) {
      provisional.put(address.place(), origin);
    }
    return origin;
  }

  private Subscription add(EntryPoint entryPoint, boolean live) {
    plan.entryPoints(live).add(entryPoint);
    String earlier = provisional.get(placeOf(entryPoint.request().session()));
    try {
      if (earlier != null && !earlier.equals(entryPoint.origin())) {
        merge(earlier, entryPoint.origin());
        receiver.execute(this::commitQuietly);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    replan();
    return () -> {
      if (plan.entryPoints(live).remove(entryPoint) && live) {
        plan.forget(
            (key, descriptor) ->
                descriptor
                    .source
                    .session()
                    .filter(session -> Plan.covers(entryPoint, session) && !plan.isLive(session))
                    .isPresent());
        announcements
            .keySet()
            .removeIf(session -> Plan.covers(entryPoint, session) && !plan.isLive(session));
      }
      replan();
    };
  }

  private void commitQuietly() {
    try {
      intake.commit();
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private void merge(String from, String into) throws IOException {
    intake.atomically(changes -> changes.merge(from, into));
    provisional.values().removeIf(from::equals);
    plan.move(from, into);
    channel.move(from, into);
    bench.orphans.move(from, into);
  }

  private void replan() {
    plan.update(intake.now());
    countAwaited();
  }

  void countAwaited() {
    for (EntryPoint entryPoint : plan.entryPoints(true)) {
      if (announcements.keySet().stream().anyMatch(session -> Plan.covers(entryPoint, session))) {
        intake.answered(entryPoint);
      }
    }
    intake.awaiting(
        announcements.values().stream().mapToInt(Announcement::awaited).sum() + channel.awaited());
  }

  private Announcement announcement(Session session) {
    Announcement announcement = announcements.getOrDefault(session, new Announcement());
    if (announcements.size() < MAX_SESSIONS) {
      announcements.put(session, announcement);
    }
    return announcement;
  }

  private static String placeOf(Session session) {
    return session.flow().fromAnySource().toString();
  }
}
