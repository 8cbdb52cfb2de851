package org.airguide.oma;

import java.io.IOException;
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
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.carousel.RoundListener;
import org.airguide.base.lct.FdtSchema;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.http.InteractionChannel;
import org.airguide.oma.http.InteractionServices;
import org.airguide.oma.http.InteractiveEntryPoint;
import org.airguide.oma.sgdd.AnnouncementSessions;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgddAnnouncement;
import org.airguide.oma.sgdd.SgduDeclaration;
import org.airguide.oma.sgdu.SgduApplier;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.UncheckedSgdus;

/** Follows entry points, from file table to descriptor to unit, and hears what recordings hold. */
public final class OmaReception implements FormatReception, RoundListener {

  private final Receiver receiver;
  private final GuideSink sink;

  private final OmaContext context;
  private final SessionPlanner planner;
  private final InteractionChannel channel;
  private final ReceptionCommands commands;
  private final OnAirTracker tracker;
  private final UncheckedSgdus unchecked = new UncheckedSgdus();
  private final Subscription recordingFeed;
  private final AnnouncementSessions announcements;
  private final ProvisionalOrigins provisional;

  /** The packet thread reads it. */
  private final Set<Long> applied;

  private int awaitedUnits;

  OmaReception(
      Receiver receiver,
      GuideSink sink,
      GuideFilter filter,
      OmaSettings settings,
      InteractionServices services,
      Findings findings) {
    this.receiver = receiver;
    this.sink = sink;

    this.context = new OmaContext(settings, sink, findings);
    this.applied = context.versioned.applied();
    this.planner = new SessionPlanner(receiver, this, filter, findings);
    this.channel = new InteractionChannel(services, receiver, filter, context, planner, this);
    this.commands = new ReceptionCommands(channel);
    this.tracker =
        new OnAirTracker(
            new CarouselRounds((session, toi) -> receiver.askAgain(session, toi, this)),
            sink,
            planner,
            findings);
    this.announcements = new AnnouncementSessions(tracker);
    this.provisional = new ProvisionalOrigins(channel, tracker);
    this.recordingFeed = receiver.overhear(this);
    if (!settings.dnsDomain.isEmpty() && filter.discovers()) {
      channel.follow(new InteractiveEntryPoint(channel, settings.dnsDomain));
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
        .map(address -> channel.follow(new InteractiveEntryPoint(channel, entryPoint, address)))
        .orElse(() -> {});
  }

  @Override
  public Subscription attribute(EntryPoint entryPoint) {
    return add(entryPoint, false);
  }

  @Override
  public void tick() {
    if (planner.isOutdated(sink.now())) {
      replan();
    }
    commands.tick();
    channel.step();
  }

  @Override
  public void refresh(String origin) {
    commands.refresh(origin);
  }

  @Override
  public void expect(Key fragment, long version) throws IOException {
    commands.expect(fragment, version);
  }

  @Override
  public void apply(String origin, String source, byte[] object) throws IOException {
    Optional<String> owner = commands.owner(origin, source);
    if (owner.isPresent()) {
      read(commands.asObject(owner.get(), source, object), isDescriptor -> owner.get(), true);
      // The worker may not be idle for long, and the notification is then recorded as done.
      sink.commit();
    }
  }

  @Override
  public void close() {
    channel.close();
    recordingFeed.close();
    planner.close();
  }

  /**
   * A unit that was applied is not taken again. Without a digest, a sender might have used its TOI
   * anew, so a descriptor must then vouch for it, and does so only once a run. Descriptors are
   * never marked, and so are read once a run.
   */
  @Override
  public boolean wants(ObjectAddress object) {
    FileEntry entry = object.entry();
    if (!ObjectClassifier.mayBeGuide(entry) || isTooLong(object)) {
      return false;
    }
    if (!object.session().isPresent()) {
      return true;
    }
    Session session = object.session().get();
    ObjectRouter router = planner.router();
    Set<String> origins = router.originsOf(session);
    boolean unchanged =
        !origins.isEmpty()
            && (entry.attribute("Content-MD5").isPresent()
                || (router.isDeclared(session, entry.toi())
                    && !unchecked.isChecked(session, entry.toi())))
            && origins.stream()
                .allMatch(
                    origin ->
                        applied.contains(ObjectRouter.fingerprint(origin, session, entry.toi()))
                            && applied.contains(
                                ObjectRouter.detailedFingerprint(origin, session, object)));
    if (unchanged) {
      unchecked.check(session, entry.toi());
    } else if (router.isDeclared(session, entry.toi())
        && entry.attribute("Content-MD5").isPresent()) {
      unchecked.changed(session, entry.toi());
    }
    return !unchanged && router.isWanted(session, entry.toi());
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    Set<String> claimed =
        address.session().map(planner.router()::originsOf).orElse(Collections.emptySet());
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
    return ObjectClassifier.mayBeGuide(object.entry());
  }

  @Override
  public void listed(int[] objects, long millis) {
    tracker.rounds.listed(objects, millis);
  }

  @Override
  public void cameRound(ObjectAddress object, long millis) throws IOException {
    Session session = object.session().orElseThrow(IllegalArgumentException::new);
    Set<String> origins = planner.router().originsOf(session);
    origins = origins.isEmpty() ? provisional.givenTo(object) : origins;
    for (String origin : origins) {
      if (sink.heard(origin) == OriginRecency.EARLIER) {
        return;
      }
    }
    int fingerprint = tracker.rounds.numberOf(object);
    if (tracker.rounds.cameRound(object, millis)) {
      context.versioned.forgetApplied(mark -> (int) mark == fingerprint);
      tracker.rounds.askAgain(fingerprint);
    }
    Optional<String> id = tracker.idOf(fingerprint);
    if (id.isPresent()) {
      descriptorCameRound(object, id.get(), origins);
    }
    for (String origin : origins) {
      tracker.cameRound(origin, object);
    }
    recount();
  }

  private void descriptorCameRound(ObjectAddress object, String id, Set<String> origins)
      throws IOException {
    SgddAnnouncement announcement =
        announcements.of(object.session().orElseThrow(IllegalArgumentException::new));
    announcement.unlist(other -> tracker.rounds.hasLeft(other, object, false));
    if (tracker.rounds.isSteady(object)) {
      unchecked.giveUpUnlisted();
    }
    // A descriptor that is listed and has not come may be any of those that seem to have gone.
    for (String origin : announcement.awaited() == 0 ? origins : Collections.<String>emptySet()) {
      if (tracker.descriptorCameRound(origin, object, id)) {
        replan();
      }
    }
    countAwaited();
  }

  /** Counts anew if a unit has changed the count, which most do not. */
  private void recount() {
    if (awaitedUnits != tracker.rounds.undecided() + unchecked.count()) {
      countAwaited();
    }
  }

  @Override
  public void fdtInstance(FdtInstance table) throws IOException {
    Session session = table.session();
    SgddAnnouncement announcement = announcements.of(session);
    boolean taken = announcement.take(table);
    boolean split = announcement.splitsTois() && planner.noteSplit(session);
    if (announcement.isIdle()) {
      announcements.forget(session);
    }
    if ((taken && withdrawUnlisted(table.address(), announcement)) || split) {
      replan();
    }
    countAwaited();
  }

  @Override
  public void idle() throws IOException {
    channel.idle();
    sink.commit();
  }

  @Override
  public void recordingEnded() {
    channel.recordingEnded();
    tracker.rounds.recordingEnded();
  }

  private boolean isTooLong(ObjectAddress object) {
    long length = FdtSchema.number(object.entry(), FdtSchema.CONTENT_LENGTH);
    if (length > context.settings.maxObject && ObjectClassifier.claimsToBeGuide(object.entry())) {
      context.findings.report(
          OmaFinding.BAD_OBJECT,
          object.toString(),
          "left out: past the limit of "
              + context.settings.maxObject
              + " bytes for a guide object");
    }
    return length > context.settings.maxObject;
  }

  private void read(ReceivedObject object, GuideObjectReader.Owner owner, boolean pushed)
      throws IOException {
    ObjectAddress address = object.address();
    GuideObjectReader reader = new GuideObjectReader(channel, object, tracker, pushed);
    reader.read(owner);
    if (reader.needsRepeat) {
      address.session().ifPresent(session -> receiver.askAgain(session, address.entry().toi()));
    }
    Key key = reader.descriptorKey;
    if (key == null) {
      return;
    }
    if (reader.sgdd.isPresent()) {
      adopt(key.origin(), reader.sgdd.get());
      tracker.applied(key.origin(), reader.sgdd.get());
      if (address.session().filter(planner::isLive).isPresent()) {
        unchecked.declared(reader.sgdd.get());
      }
      channel.read(key.origin(), reader.sgdd.get());
    } else {
      tracker.refused(key, address);
    }
    if (address.session().isPresent()) {
      SgddAnnouncement announcement = announcements.of(address.session().get());
      announcement.markRead();
      if (announcement.lists(address)) {
        withdrawUnlisted(address, announcement);
      }
    }
    replan();
    for (SgduDeclaration declaration :
        reader.sgdd.map(sgdd -> sgdd.lacking).orElse(Collections.emptyList())) {
      declaration.request.ifPresent(
          request ->
              declaration.toi.ifPresent(
                  toi -> receiver.askAgain(ObjectRouter.bare(request.session()), toi)));
    }
  }

  /** Takes over what came before the descriptor that accounts for it. */
  private void adopt(String origin, Sgdd sgdd) throws IOException {
    planner.put(origin, sgdd);
    planner.makeRoom(sgdd, announcements::lists);
    provisional.claim(origin, sgdd);
    try (SgduApplier applier =
        new SgduApplier(context, channel, origin, sgdd.source.toString(), OmaDialect.DRAFT)) {
      for (SgduEntry entry : context.unidentified.takeBound(origin, context.versioned)) {
        applier.take(entry);
      }
      applier.apply(CarryingObject.NONE);
    }
  }

  private boolean withdrawUnlisted(ObjectAddress source, SgddAnnouncement announcement)
      throws IOException {
    Optional<Set<String>> ids = announcement.all();
    if (!ids.isPresent()) {
      return false;
    }
    Set<String> claimed =
        source.session().map(planner.router()::originsOf).orElse(Collections.emptySet());
    for (String origin :
        claimed.isEmpty() ? Collections.singleton(provisional.give(source, true)) : claimed) {
      tracker.retainListed(origin, source, ids.get());
      // What a server gave while the air was silent is superseded too.
      for (String server : channel.carriersOf(origin)) {
        sink.retain(origin, server, ids.get());
      }
    }
    return true;
  }

  private Subscription add(EntryPoint entryPoint, boolean live) {
    planner.entryPoints(live).add(entryPoint);
    try {
      if (provisional.claim(entryPoint)) {
        receiver.execute(this::commitQuietly);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    replan();
    return () -> {
      if (planner.entryPoints(live).remove(entryPoint) && live) {
        planner.forget(
            (key, sgdd) ->
                sgdd.source
                    .session()
                    .filter(
                        session ->
                            SessionPlanner.covers(entryPoint, session) && !planner.isLive(session))
                    .isPresent());
        announcements.forget(
            session -> SessionPlanner.covers(entryPoint, session) && !planner.isLive(session));
      }
      replan();
    };
  }

  private void commitQuietly() {
    try {
      sink.commit();
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private void replan() {
    planner.update(sink.now());
    unchecked.retain(planner.router());
    countAwaited();
  }

  public void countAwaited() {
    for (EntryPoint entryPoint : planner.entryPoints(true)) {
      if (announcements.hasAnswered(entryPoint)) {
        sink.answered(entryPoint);
      }
    }
    awaitedUnits = tracker.rounds.undecided() + unchecked.count();
    sink.awaiting(announcements.awaited() + channel.awaited() + tracker.doubted() + awaitedUnits);
  }
}
