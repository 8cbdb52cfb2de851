package org.airguide.flute.session;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.finding.FindingCode;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.delivery.DeliveryRecord;
import org.airguide.flute.delivery.ObjectDelivery;
import org.airguide.flute.delivery.SessionListeners;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.ObjectCollector;
import org.airguide.flute.object.RouteCollector;
import org.airguide.flute.object.SymbolCollector;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.airguide.flute.packet.StatedLayout;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * One TOI of a session: its description, its data so far, and the listeners that await it. Once
 * none does it is settled, and its packets cost one look-up each.
 */
final class ObjectTransfer extends SessionRecord
    implements SymbolCollector.Client, ObjectDelivery.Subject {
  final SessionObjects session;
  final ObjectKey toi;

  /** Whether file repair has added to it, which an FDT's expiry does not undo. */
  boolean repaired;

  private final SessionServices services;
  private @Nullable FileDescription description;
  private long expires;
  private List<ObjectListener> audience = Collections.emptyList();

  /** The serial of the last interest that it was offered to, or 0. */
  private long offeredUpTo;

  /** The listeners that count its rounds, and the serial of the last interest that was asked. */
  private List<ObjectListener> counting = Collections.emptyList();

  private long countingUpTo;

  /** The listeners that have asked for it again, and are still to be offered it. */
  private List<ObjectListener> asking = Collections.emptyList();

  private @Nullable ObjectCollector collector;
  private RouteChannel.Mode mode = RouteChannel.Mode.FILE;

  private StatedLayout stated = new StatedLayout();

  /** The session's {@link FdtHistory#generation} when it was last described. */
  private int generation;

  /** The same for {@link FdtHistory#instances}. A guide's head-end may change content with any. */
  private int instances;

  private @Nullable DeliveryRecord deliveryRecord;

  /** Whether it is being received again only to see if it has changed. */
  private boolean rechecking;

  private @Nullable Loss reported;
  private long reportedBytes;

  ObjectTransfer(SessionObjects session, ObjectKey toi) {
    this.session = session;
    this.services = session.services;
    this.toi = toi;
  }

  @Override
  public @Nullable FileDescription description() {
    return description;
  }

  /** Takes a ROUTE packet's mode. Its files are offered singly, so a refusal of all is void. */
  void setMode(RouteChannel.Mode next) {
    if (next != mode) {
      mode = next;
      offeredUpTo = 0;
    }
  }

  boolean isWrapped() {
    return mode != RouteChannel.Mode.FILE;
  }

  void accept(AlcPacket packet) {
    if (description == null && !isDeliverable()) {
      deliverIfDisplacedBy(packet);
    }
    String change = stated.changeIn(packet.header, session.isRoute);
    if (change != null) {
      offerAgainIfVague(change);
    }
    FileDescription known = description;
    if (known != null && isCounted() && packet.position() == 0) {
      session.listeners.cameRound(counting, () -> address(known));
    }
    offerIfDue();
    if (!isSettled()) {
      collector().accept(packet);
    }
    proceed();
  }

  /** Takes a change in its packets for new content, unless its description rules that out. */
  private void offerAgainIfVague(String sign) {
    boolean vague =
        description == null || (!description.hasDigest() && description.transferLength() < 0);
    if (vague && isSettled()) {
      report(FluteFinding.TOI_REUSED, sign + " shows new content under this TOI");
      offeredUpTo = 0;
    }
  }

  /** A whole object waits for its description, but no longer than its TOI is its own. */
  private void deliverIfDisplacedBy(AlcPacket packet) {
    SymbolAssembly whole = assembly();
    try {
      if (whole == null
          || !whole.isWhole()
          || services.resources.queue.isFull()
          || !collector().isContradictedBy(packet)) {
        return;
      }
    } catch (IOException e) {
      // The collector meets the same fault in this packet, and reports it.
      return;
    }
    audience = session.listeners.offer(address(null), audience, session.listeners.after(0));
    if (!audience.isEmpty()) {
      report(FluteFinding.TOI_REUSED, "new content has come under this TOI");
      deliver(whole);
    }
  }

  /** Whether a listener counts its rounds. */
  boolean isCounted() {
    FileDescription known = description;
    if (known != null && countingUpTo < session.listeners.newestSerial()) {
      counting = session.listeners.counting(() -> address(known));
      countingUpTo = session.listeners.newestSerial();
    }
    return !counting.isEmpty();
  }

  /** Takes what an FDT Instance, or other signalling, says of it. */
  void describe(FileDescription news, long until) {
    FileDescription old = description;
    if (old == null && isSettled() && !isWrapped()) {
      // What was delivered with no description may not be what is described now.
      offeredUpTo = 0;
    } else if (old != null) {
      String conflict = old.conflictWith(news);
      if (conflict != null) {
        report(FluteFinding.TOI_REUSED, "a new description changes its " + conflict);
        session.history.doubt();
        giveUpWaiting("it was replaced");
        restart();
      } else if (!(old.hasDigest() && news.hasDigest())
          && (isOver() || (instances != session.history.instances() && isCounted()))) {
        doubt();
      }
    }
    generation = session.history.generation();
    instances = session.history.instances();
    expires = description == null ? until : Math.max(expires, until);
    description = description == null ? news : description.plus(news);
    session.expiresBy(expires);
    renew();
  }

  /** With no digest, nothing says that a TOI keeps its content across an expiry or a restart. */
  private void doubt() {
    DeliveryRecord delivered = isSettled() || rechecking ? deliveryRecord : null;
    if (isSettled() || rechecking || isOver()) {
      restart();
      deliveryRecord = delivered;
      rechecking = delivered != null;
    }
  }

  /** Goes on after its description or the session's listeners have changed. */
  void renew() {
    if (!audience.isEmpty()) {
      audience = session.listeners.stillListening(audience);
    }
    offerIfDue();
    FileDescription known = description;
    if (isSettled()) {
      suspend();
    } else if (known != null && (collector != null || known.transferLength() == 0)) {
      collector().describe(known);
    }
    proceed();
  }

  /** Lets its next round be offered to one listener or, given null, to all. */
  void askAgain(@Nullable ObjectListener listener) {
    if (listener == null) {
      offeredUpTo = 0;
    } else {
      asking = SessionListeners.union(asking, Collections.singletonList(listener));
    }
    listenersChanged();
  }

  /** Forgets who has had it, and does what no packet will prompt. */
  void listenersChanged() {
    forgetDelivery();
    if (!audience.isEmpty()
        || collector != null
        || (description != null && description.transferLength() == 0)) {
      renew();
    }
  }

  private void forgetDelivery() {
    deliveryRecord = null;
    rechecking = false;
  }

  /** Hands it to the worker if it is whole and wanted, and notes that it was used. */
  @Override
  public void proceed() {
    SymbolAssembly whole = assembly();
    if (whole != null && whole.isWhole() && !audience.isEmpty() && isDeliverable()) {
      if (services.resources.queue.isFull() && !session.isClosing()) {
        session.retryLater();
      } else {
        deliver(whole);
      }
    }
    session.file(this, collector != null && collector.hasData(), offeredUpTo > 0);
  }

  /** Waits for the next round, unless that would fail alike or the TOI has other content by now. */
  @Override
  public void deliveryFailed(
      @Nullable FileDescription old, List<ObjectListener> waiting, RefusedException why) {
    services.resources.findings.report(why.code, address(old).toString(), why.detail());
    session.tell(waiting, () -> address(old), (listener, at) -> listener.lost(at, why.loss));
    boolean futile = why.code.equals(FluteFinding.INFLATION);
    if (!futile && (old == null || description == null || old.conflictWith(description) == null)) {
      audience = SessionListeners.union(audience, waiting);
      reported = why.loss;
    }
  }

  /** Reports progress, and has a checkpoint written when one is due. */
  void tick() {
    ObjectCollector data = collector;
    if (data == null
        || data.receivedBytes() < 0
        || audience.isEmpty()
        || services.resources.queue.isFull()) {
      return;
    }
    long received = data.receivedBytes();
    long total = data.length();
    if (received != reportedBytes && received != total && !hasExpired() && !rechecking) {
      reportedBytes = received;
      reported = reported == Loss.INCOMPLETE ? null : reported;
      FileDescription known = description;
      session.tell(
          audience,
          () -> address(known),
          (listener, at) -> listener.progressed(at, received, total));
    }
    data.tick();
  }

  /**
   * Reports it lost if its description has run out, and says when to check again. Its data waits
   * for a new one.
   */
  long checkExpiry() {
    if (hasExpired()) {
      giveUpWaiting("its FDT expired");
    }
    return description == null || hasExpired() ? Long.MAX_VALUE : expires;
  }

  /**
   * Delivers it if it is whole, described or not, and else reports it lost.
   *
   * @return whether it is worth keeping for a session that may start again
   */
  boolean close(String cause) {
    ObjectCollector data = collector;
    RefusedException why = session.history.refusal();
    if (data != null) {
      renew();
      if (data.isRefused()) {
        tellLost(Loss.REFUSED);
      } else if (description == null && why != null && data.hasBacklog()) {
        lose(new RefusedException(why.code, why.loss, "its FDT was refused: " + why.detail()));
      }
    }
    giveUpWaiting(cause);
    boolean checkable = session.listeners.expectFileTable() && (isSettled() || rechecking);
    return description != null && (description.hasDigest() || checkable);
  }

  /** Lets go of its data, which a checkpoint keeps if it can. */
  void suspend() {
    if (collector != null) {
      collector.suspend();
      collector = null;
    }
  }

  @Override
  public ObjectAddress address(@Nullable FileDescription known) {
    return (known == null ? FileDescription.NONE : known).address(session.id, toi);
  }

  @Override
  public void recovered(int symbols) {
    session.listeners.signal((listener, id) -> listener.repaired(id, symbols));
  }

  @Override
  public void lose(RefusedException why) {
    report(why.code, why.detail());
    tellLost(why.loss);
  }

  @Override
  public void report(FindingCode code, String detail) {
    services.resources.findings.report(code, address(description).toString(), detail);
  }

  @Override
  public int overhead() {
    return 226
        + (description == null ? 0 : description.overhead())
        + (collector == null ? 0 : collector.overhead());
  }

  @Override
  public void evict(RefusedException why) {
    if ((collector != null && collector.hasData()) || (!audience.isEmpty() && !hasExpired())) {
      lose(why);
    }
    if (description != null && !hasExpired()) {
      session.history.doubt();
    }
    restart();
    session.remove(this);
  }

  ObjectCollector collector() {
    if (collector == null) {
      collector =
          session.isRoute
              ? new RouteCollector(services.resources, this, description)
              : new SymbolCollector(this, services.resources, services.checkpoints, services.time);
    }
    return collector;
  }

  @Nullable SymbolAssembly assembly() {
    return collector == null ? null : collector.assembly();
  }

  /** Whether a listener awaits what is described, and it is not yet whole. */
  boolean isUnfinished() {
    SymbolAssembly symbols = assembly();
    return description != null
        && !audience.isEmpty()
        && !rechecking
        && (symbols == null || !symbols.isWhole())
        && session.holds(this);
  }

  /** Whether its description has expired, or its session has closed since that came. */
  boolean isOver() {
    return hasExpired() || generation != session.history.generation();
  }

  boolean lacksData() {
    return !isSettled()
        && (collector == null
            || collector.receivedBytes() < 0
            || collector.receivedBytes() != collector.length());
  }

  private boolean isSettled() {
    return offeredUpTo > 0 && audience.isEmpty() && asking.isEmpty();
  }

  private boolean hasExpired() {
    return description != null && services.time.epochSecond() > expires;
  }

  private boolean isDeliverable() {
    return description == null
        ? isWrapped() || !session.listeners.expectFileTable() || session.isClosing()
        : repaired || !hasExpired();
  }

  private void offerIfDue() {
    if ((offeredUpTo >= session.listeners.newestSerial() && asking.isEmpty()) || !isDeliverable()) {
      return;
    }
    FileDescription known = description;
    List<ObjectListener> candidates = session.listeners.after(offeredUpTo);
    if (!asking.isEmpty()) {
      candidates = SessionListeners.union(candidates, session.listeners.stillListening(asking));
      asking = Collections.emptyList();
    }
    audience = session.listeners.offer(address(isWrapped() ? null : known), audience, candidates);
    offeredUpTo = session.listeners.newestSerial();
    if (known != null && !audience.isEmpty()) {
      try {
        services.verifier.checkReceivable(known);
      } catch (RefusedException e) {
        lose(e);
        audience = Collections.emptyList();
      }
    }
    if (audience.isEmpty()) {
      suspend();
    }
  }

  private void deliver(SymbolAssembly whole) {
    if (description == null && session.listeners.expectFileTable() && !isWrapped()) {
      report(FluteFinding.UNDESCRIBED, "no FDT described it, so it has no location");
    }
    if (deliveryRecord == null && description != null && !description.hasDigest()) {
      deliveryRecord = new DeliveryRecord();
    }
    if (!rechecking) {
      session.listeners.signal((listener, id) -> listener.objectEnded(id, true));
    }
    new ObjectDelivery(
            this,
            session.listeners,
            services.verifier,
            whole,
            description,
            mode,
            audience,
            deliveryRecord)
        .start(services.handoff);
    rechecking = false;
    repaired = false;
    collector = null;
    audience = Collections.emptyList();
    reported = null;
    reportedBytes = 0;
  }

  private void giveUpWaiting(String cause) {
    if (audience.isEmpty() || reported != null || rechecking) {
      return;
    }
    String progress = collector == null ? ObjectCollector.NOTHING : collector.progress();
    session.listeners.signal((listener, id) -> listener.objectEnded(id, false));
    lose(
        new RefusedException(
            FluteFinding.INCOMPLETE, Loss.INCOMPLETE, cause + " when " + progress));
  }

  private void tellLost(Loss loss) {
    if (!audience.isEmpty() && reported != loss) {
      reported = loss;
      FileDescription known = description;
      session.tell(audience, () -> address(known), (listener, at) -> listener.lost(at, loss));
    }
  }

  private void restart() {
    if (collector != null) {
      collector.drop();
      collector = null;
    }
    forgetDelivery();
    repaired = false;
    description = null;
    audience = Collections.emptyList();
    counting = Collections.emptyList();
    countingUpTo = 0;
    offeredUpTo = 0;
    stated = new StatedLayout();
    reported = null;
    reportedBytes = 0;
  }
}
