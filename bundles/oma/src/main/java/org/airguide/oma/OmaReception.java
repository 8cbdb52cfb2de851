package org.airguide.oma;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.format.Recency;
import org.airguide.api.format.Reception;
import org.airguide.api.model.Key;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.carousel.RoundListener;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.xml.Values;

/** Follows entry points, from file table to descriptor to unit, and hears what recordings hold. */
final class OmaReception implements Reception, RoundListener {

  private final Receiver receiver;
  private final Intake intake;

  private final Workbench bench;
  private final Plan plan;
  private final Interaction channel;
  private final Prompts prompts;
  private final Editions editions;
  private final UncheckedUnits unchecked = new UncheckedUnits();
  private final Subscription overhearing;
  private final AnnouncementSessions announcements;
  private final ProvisionalOrigins provisional;
  private int awaitedUnits;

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
    this.editions =
        new Editions(
            new Rounds((session, toi) -> receiver.askAgain(session, toi, this)),
            intake,
            plan,
            findings);
    this.announcements = new AnnouncementSessions(editions);
    this.provisional = new ProvisionalOrigins(channel, editions);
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
      read(prompts.asObject(owner.get(), source, object), isDescriptor -> owner.get(), true);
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
   * anew, so a descriptor must then vouch for it, and does so only once a run. Descriptors are
   * never marked, and so are read once a run.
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
                || (routes.isDeclared(session, entry.toi())
                    && !unchecked.isChecked(session, entry.toi())))
            && origins.stream()
                .allMatch(
                    origin ->
                        intake.isSeen(Routes.fingerprint(origin, session, entry.toi()))
                            && intake.isSeen(Routes.detailedFingerprint(origin, session, object)));
    if (unchanged) {
      unchecked.check(session, entry.toi());
    } else if (routes.isDeclared(session, entry.toi())
        && entry.attribute("Content-MD5").isPresent()) {
      unchecked.changed(session, entry.toi());
    }
    return !unchanged && routes.isWanted(session, entry.toi());
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    Set<String> claimed =
        address.session().map(plan.routes()::originsOf).orElse(Collections.emptySet());
    if (claimed.isEmpty()) {
      read(object, isDescriptor -> provisional.give(address, isDescriptor), false);
    }
    for (String origin : claimed) {
      read(object, isDescriptor -> origin, false);
    }
    address.session().ifPresent(session -> unchecked.check(session, address.entry().toi()));
    recount();
  }

  @Override
  public boolean counts(ObjectAddress object) {
    return Kinds.mayBeGuide(object.entry());
  }

  @Override
  public void listed(int[] objects, long millis) {
    editions.rounds.listed(objects, millis);
  }

  @Override
  public void cameRound(ObjectAddress object, long millis) throws IOException {
    Session session = object.session().orElseThrow(IllegalArgumentException::new);
    Set<String> origins = plan.routes().originsOf(session);
    origins = origins.isEmpty() ? provisional.givenTo(object) : origins;
    for (String origin : origins) {
      if (intake.heard(origin) == Recency.EARLIER) {
        return;
      }
    }
    int fingerprint = Rounds.fingerprint(object);
    if (editions.rounds.cameRound(object, millis)) {
      intake.atomically(changes -> changes.forgetSeen(fingerprint));
      editions.rounds.askAgain(fingerprint);
    }
    Optional<String> id = editions.idOf(fingerprint);
    if (id.isPresent()) {
      descriptorCameRound(object, id.get(), origins);
    }
    for (String origin : origins) {
      editions.cameRound(origin, object);
    }
    recount();
  }

  private void descriptorCameRound(ObjectAddress object, String id, Set<String> origins)
      throws IOException {
    Announcement announcement =
        announcements.of(object.session().orElseThrow(IllegalArgumentException::new));
    announcement.unlist(other -> editions.rounds.hasLeft(other, object, false));
    if (editions.rounds.isSteady(object)) {
      unchecked.giveUpUnlisted();
    }
    // A descriptor that is listed and has not come may be any of those that seem to have gone.
    for (String origin : announcement.awaited() == 0 ? origins : Collections.<String>emptySet()) {
      if (editions.descriptorCameRound(origin, object, id)) {
        replan();
      }
    }
    countAwaited();
  }

  /** Counts anew if a unit has changed the count, which most do not. */
  private void recount() {
    if (awaitedUnits != editions.rounds.undecided() + unchecked.count()) {
      countAwaited();
    }
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) throws IOException {
    Optional<Session> session = table.address().session();
    if (!session.isPresent()) {
      return;
    }
    Announcement announcement = announcements.of(session.get());
    boolean taken;
    try (InputStream in = table.open()) {
      bench.xml.open(in);
      taken = announcement.take(bench.xml, session.get(), instanceId);
    }
    boolean split = announcement.splitsTois() && plan.noteSplit(session.get());
    if (announcement.isIdle()) {
      announcements.forget(session.get());
    }
    if ((taken && withdrawUnlisted(table.address(), announcement)) || split) {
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
    editions.rounds.recordingEnded();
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

  private void read(ReceivedObject object, ObjectReader.Owner owner, boolean pushed)
      throws IOException {
    ObjectAddress address = object.address();
    ObjectReader reader = new ObjectReader(channel, object, pushed ? null : editions);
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
      editions.applied(key.origin(), reader.descriptor.get());
      if (address.session().filter(plan::isLive).isPresent()) {
        unchecked.declared(reader.descriptor.get());
      }
      channel.read(key.origin(), reader.descriptor.get());
    } else {
      editions.refused(key, address);
    }
    if (address.session().isPresent()) {
      Announcement announcement = announcements.of(address.session().get());
      announcement.markRead();
      if (announcement.lists(address)) {
        withdrawUnlisted(address, announcement);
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
    plan.makeRoom(descriptor, announcements::lists);
    provisional.claim(origin, descriptor);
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
    Set<String> claimed =
        source.session().map(plan.routes()::originsOf).orElse(Collections.emptySet());
    for (String origin :
        claimed.isEmpty() ? Collections.singleton(provisional.give(source, true)) : claimed) {
      editions.retainListed(origin, source, ids.get());
      // What a server gave while the air was silent is superseded too.
      for (String server : channel.carriersOf(origin)) {
        intake.atomically(changes -> changes.retainDescriptors(origin, server, ids.get()));
      }
    }
    return true;
  }

  private Subscription add(EntryPoint entryPoint, boolean live) {
    plan.entryPoints(live).add(entryPoint);
    try {
      if (provisional.claim(entryPoint)) {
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
        announcements.forget(session -> Plan.covers(entryPoint, session) && !plan.isLive(session));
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

  private void replan() {
    plan.update(intake.now());
    unchecked.retain(plan.routes());
    countAwaited();
  }

  void countAwaited() {
    for (EntryPoint entryPoint : plan.entryPoints(true)) {
      if (announcements.hasAnswered(entryPoint)) {
        intake.answered(entryPoint);
      }
    }
    awaitedUnits = editions.rounds.undecided() + unchecked.count();
    intake.awaiting(
        announcements.awaited() + channel.awaited() + editions.doubted() + awaitedUnits);
  }
}
