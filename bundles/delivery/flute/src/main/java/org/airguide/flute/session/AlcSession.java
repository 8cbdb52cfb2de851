package org.airguide.flute.session;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.delivery.Unfinished;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;
import org.airguide.flute.fdt.FdtInstanceTransfer;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.FileRepairTarget;
import org.airguide.flute.object.ObjectTransfer;
import org.airguide.flute.object.RefusedException;
import org.airguide.flute.route.RouteSession;
import org.jspecify.annotations.Nullable;

/** One sender's session (RFC 5775 2.4): its objects, its FDT Instances and its listeners. */
public final class AlcSession {
  /** How long a session must be silent after a data packet has announced its close. */
  private static final long CLOSE_MILLIS = 2000;

  public final ReceiverState state;
  public final Session id;
  public final boolean recorded;

  /** What ROUTE adds, or null in an ALC or FLUTE session. */
  public final @Nullable RouteSession route;

  public final RepeatReporter rounds = new RepeatReporter(this);

  /** The serial of the newest interest in this session. */
  public long newestSerial;

  /** Changes whenever FDT Instances that were read may have something to add again. */
  public long tableEpoch;

  /** Changes when the sender may have started again. */
  public int generation;

  /** How many FDT Instances have been read for the first time. */
  public int instances;

  long heardMillis;

  /** Whether an FDT has come, which stray traffic that looks like LCT never brings. */
  public boolean proven;

  /** Why its latest FDT Instance could not be decoded, or null if it could. */
  public @Nullable RefusedException tableRefusal;

  private final Map<ObjectKey, ObjectTransfer> transfers = new LinkedHashMap<>();
  private final Map<ObjectKey, FdtInstanceTransfer> tables = new HashMap<>();
  private final ObjectKey probe = new ObjectKey(0, 0);
  private final LruList<SessionRecord> unclaimed;
  private final LruList<SessionRecord> active;
  private final LruList<SessionRecord> dormant;
  private List<SessionSubscription> subscriptions = Collections.emptyList();
  private boolean hasFileTable = true;
  private boolean closeAnnounced;
  private boolean closing;
  private boolean retry;

  private boolean removed;
  private long nextExpiry = Long.MAX_VALUE;

  AlcSession(ReceiverState state, Session id, boolean recorded, boolean isRoute) {
    this.state = state;
    this.id = id;
    this.recorded = recorded;
    this.unclaimed = state.limiter.newChain();
    this.active = state.limiter.newChain();
    this.dormant = state.limiter.newChain();
    this.route = isRoute ? new RouteSession(this) : null;
  }

  public void accept(AlcPacket packet) {
    LctHeader header = packet.header;
    heardMillis = state.elapsedMillis;
    closeAnnounced = header.closeSession && packet.hasPayload();
    if (route != null) {
      route.accept(packet);
    } else if (packet.hasPayload() || header.otiHash != 0) {
      boolean toiZero = header.toiHigh == 0 && header.toiLow == 0;
      if (toiZero && header.instanceId != LctHeader.ABSENT) {
        acceptTable(packet);
      } else if (toiZero && header.hasToi && hasFileTable) {
        report(FluteFinding.FDT_PACKET, "a packet of TOI 0 has no EXT_FDT");
      } else {
        transfer(header.toiHigh, header.toiLow).accept(packet);
      }
    }
    if (header.closeSession && !closeAnnounced) {
      close("the session closed");
    }
  }

  /** Takes up the current interests, and tells whether any is in this session. */
  boolean refresh(List<SessionSubscription> all) {
    List<SessionSubscription> covering = new ArrayList<>();
    all.stream().filter(subscription -> subscription.covers(id, recorded)).forEach(covering::add);
    if (covering.isEmpty() || covering.equals(subscriptions)) {
      return !covering.isEmpty();
    }
    long known = newestSerial;
    subscriptions = covering;
    newestSerial = Math.max(known, covering.get(covering.size() - 1).serial);
    hasFileTable = true;
    for (SessionSubscription subscription : covering) {
      hasFileTable &= subscription.request == null || subscription.request.hasFileTable();
    }
    if (newestSerial > known) {
      doubtTables();
    }
    for (SessionSubscription subscription : covering) {
      if (subscription.serial > known && subscription.request != null) {
        subscription
            .request
            .files()
            .forEach(file -> describe(transfer(ObjectKey.of(file.toi())), file));
      }
    }
    forEachTransfer(
        transfer -> {
          transfer.forgetDelivery();
          if (transfer.needsNoPacket()) {
            transfer.renew();
          }
        });
    return true;
  }

  public ObjectTransfer describe(ObjectKey toi, FileDescription description, long expires) {
    ObjectTransfer transfer = transfer(toi);
    transfer.describe(description, expires);
    state.limiter.enforceLimit();
    return transfer;
  }

  /** Whether data of an object may still be of use to a listener. */
  public boolean awaits(long toi) {
    ObjectTransfer transfer = transfers.get(probe.set(0, toi));
    return transfer == null || transfer.lacksData();
  }

  public @Nullable FileDescription descriptionOf(long toi) {
    ObjectTransfer transfer = transfers.get(probe.set(0, toi));
    return transfer == null ? null : transfer.description();
  }

  public void withTransfer(ObjectKey toi, Consumer<ObjectTransfer> action) {
    ObjectTransfer transfer = transfers.get(toi);
    if (transfer != null) {
      action.accept(transfer);
    }
  }

  public void addUnfinished(Session wanted, List<Unfinished> found) {
    if (isRepairableAs(wanted)) {
      for (ObjectTransfer transfer : transfers.values()) {
        FileDescription description = transfer.description();
        if (description != null && transfer.isUnfinished()) {
          found.add(new FileRepairTarget(transfer, description));
        }
      }
    }
  }

  private boolean isRepairableAs(Session wanted) {
    return !recorded && route == null && wanted.includes(id);
  }

  public void tick() {
    if (closeAnnounced && state.elapsedMillis - heardMillis >= CLOSE_MILLIS) {
      close("the session closed");
    }
    if (state.epochSecond > nextExpiry) {
      nextExpiry = Long.MAX_VALUE;
      forEachTransfer(transfer -> expiresBy(transfer.checkExpiry()));
    }

    forEachActive(ObjectTransfer::tick);
  }

  /**
   * Settles every object. Those that can be told from new content stay, in case the sender starts
   * again or the close was forged.
   */
  public void close(String cause) {
    closeAnnounced = false;
    closing = true;
    generation++;
    boolean repairable = state.repairable.stream().anyMatch(this::isRepairableAs);
    forEachTransfer(
        transfer -> {
          if (!transfer.close(cause) && !(repairable && transfer.isUnfinished())) {
            transfer.suspend();
            remove(transfer);
          }
        });
    closing = false;
    dropTables(cause);
  }

  /** Frees everything, and tells no listener. */
  void discard() {
    forEachTransfer(
        transfer -> {
          transfer.suspend();
          remove(transfer);
        });
    dropTables("reception ended");
    removed = true;
    Arrays.asList(unclaimed, active, dormant).forEach(state.limiter::drop);
  }

  public boolean holds(ObjectTransfer transfer) {
    return transfer.equals(transfers.get(transfer.toi));
  }

  public boolean hasFileTable() {
    return hasFileTable;
  }

  public boolean isClosing() {
    return closing;
  }

  /** Offers whole objects to the worker again once it has done what is queued now. */
  public void retryLater() {
    if (!retry) {
      retry = true;
      state.queue.add(
          () -> {
            synchronized (state.lock) {
              retry = false;
              forEachActive(ObjectTransfer::proceed);
            }
          });
    }
  }

  /** Tells those who measure reception. */
  public void signal(BiConsumer<SignalListener, Session> news) {
    if (state.reporter.isWatched()) {
      state.reporter.tell(id, listener -> news.accept(listener, id));
    }
  }

  public void doubtTables() {
    tableEpoch++;
  }

  public void expiresBy(long epochSecond) {
    nextExpiry = Math.min(nextExpiry, epochSecond);
  }

  /** Notes that a record was used, and whether it now holds data that a listener awaits. */
  public void file(SessionRecord record, boolean hasData, boolean claimed) {
    if (!removed) {
      state.limiter.use(record, hasData ? (claimed ? active : unclaimed) : dormant);
    }
  }

  public void remove(ObjectTransfer transfer) {
    transfers.remove(transfer.toi);
    state.limiter.remove(transfer);
  }

  public void remove(FdtInstanceTransfer table) {
    tables.remove(table.id);
    state.limiter.remove(table);
  }

  /** Adds to an audience those of some listeners that want an object. */
  public List<ObjectListener> offer(
      ObjectAddress address, List<ObjectListener> audience, List<ObjectListener> candidates) {
    List<ObjectListener> joined = new ArrayList<>(audience);
    for (ObjectListener listener : candidates) {
      if (!contains(audience, listener)) {
        state.call(
            listener,
            address,
            asked -> {
              if (asked.wants(address)) {
                joined.add(asked);
              }
            });
      }
    }
    return joined.size() == 1 ? Collections.singletonList(joined.get(0)) : joined;
  }

  /** The listeners with an interest newer than a serial, each once. */
  public List<ObjectListener> listenersAfter(long serial) {
    List<ObjectListener> listeners = new ArrayList<>(1);
    for (SessionSubscription subscription : subscriptions) {
      if (subscription.serial > serial && !contains(listeners, subscription.listener)) {
        listeners.add(subscription.listener);
      }
    }
    return listeners;
  }

  public List<ObjectListener> stillListening(List<ObjectListener> audience) {
    List<ObjectListener> left = new ArrayList<>(audience);
    return left.removeIf(listener -> !isListening(listener)) ? left : audience;
  }

  public ObjectAddress tableAddress() {
    return ObjectAddress.inSession(id, new FileEntry(BigInteger.ZERO, Collections.emptyMap()));
  }

  /**
   * Has the worker show a table to the listeners since a serial and then clean up, if it returns
   * true.
   */
  public boolean show(ReceivedObject table, int instanceId, long serial, Runnable cleanUp) {
    List<ObjectListener> audience = listenersAfter(serial);
    if (audience.isEmpty() || state.queue.isFull()) {
      return false;
    }
    state.queue.add(
        () -> {
          try {
            call(
                audience,
                id + " FDT " + instanceId,
                listener -> listener.fileTable(table, instanceId));
          } finally {
            cleanUp.run();
          }
        });
    return true;
  }

  /** Calls those of some listeners that have not gone since. It needs no lock. */
  public void call(List<ObjectListener> audience, Object about, ReceiverState.Call call) {
    for (ObjectListener listener : audience) {
      if (isListening(listener)) {
        state.call(listener, about, call);
      }
    }
  }

  /** Has the worker tell listeners news, unless it is too far behind to hold any more. */
  public void tell(
      List<ObjectListener> audience,
      Supplier<ObjectAddress> subject,
      BiConsumer<ObjectListener, ObjectAddress> news) {
    if (state.queue.isFull() && !closing && state.queue.pending() > state.limiter.room()) {
      report(FluteFinding.LIMIT, "listeners are too far behind to be told of a loss");
      return;
    }
    state.queue.add(
        () -> {
          ObjectAddress address = subject.get();
          call(audience, address, listener -> news.accept(listener, address));
        });
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isListening(ObjectListener listener) {
    for (SessionSubscription subscription : state.subscriptions) {
      if (subscription.listener == listener && subscription.covers(id, recorded)) {
        return true;
      }
    }
    return false;
  }

  /** The listeners of two audiences, each once. */
  public static List<ObjectListener> union(List<ObjectListener> some, List<ObjectListener> more) {
    List<ObjectListener> all = new ArrayList<>(some);
    more.stream().filter(listener -> !contains(some, listener)).forEach(all::add);
    return all;
  }

  private static boolean contains(List<ObjectListener> listeners, ObjectListener wanted) {
    for (int i = 0; i < listeners.size(); i++) {
      if (listeners.get(i) == wanted) {
        return true;
      }
    }
    return false;
  }

  private void acceptTable(AlcPacket packet) {
    LctHeader header = packet.header;
    if (header.fluteVersion != 1 && header.fluteVersion != 2) {
      report(FluteFinding.FDT_PACKET, "FLUTE version " + header.fluteVersion + " is unknown");
      return;
    }
    proven = true;
    FdtInstanceTransfer table = tables.get(probe.set(0, header.instanceId));
    if (table == null) {
      table = new FdtInstanceTransfer(this, new ObjectKey(0, header.instanceId));
      tables.put(table.id, table);
    }
    table.accept(packet);
  }

  /** Finds a packet's object. One that was evicted regains the description in its request. */
  public ObjectTransfer transfer(long high, long low) {
    ObjectTransfer transfer = transfers.get(probe.set(high, low));
    if (transfer != null) {
      return transfer;
    }
    transfer = transfer(new ObjectKey(high, low));
    for (SessionSubscription subscription :
        hasFileTable ? Collections.<SessionSubscription>emptyList() : subscriptions) {
      BigInteger toi = transfer.toi.toBigInteger();
      for (FileEntry file :
          subscription.request == null
              ? Collections.<FileEntry>emptyList()
              : subscription.request.files()) {
        if (file.toi().equals(toi)) {
          describe(transfer, file);
        }
      }
    }
    return transfer;
  }

  private ObjectTransfer transfer(ObjectKey toi) {
    ObjectTransfer transfer = transfers.get(toi);
    if (transfer == null) {
      transfer = new ObjectTransfer(this, toi);
      transfers.put(toi, transfer);
      file(transfer, false, false);
    }
    return transfer;
  }

  private void describe(ObjectTransfer transfer, FileEntry file) {
    try {
      transfer.describe(FileDescription.of(file.attributes()), Long.MAX_VALUE);
    } catch (MalformedException e) {
      report(FluteFinding.FDT_ENTRY, "TOI " + file.toi() + " is not described: " + e.getMessage());
    }
  }

  private void dropTables(String cause) {
    if (route != null) {
      route.close();
    }
    for (FdtInstanceTransfer table : new ArrayList<>(tables.values())) {
      table.close(cause);
      remove(table);
    }
  }

  private void forEachActive(Consumer<ObjectTransfer> action) {
    List<ObjectTransfer> all = new ArrayList<>();
    for (SessionRecord each = active.oldest(); each != null; each = each.newer) {
      all.add((ObjectTransfer) each);
    }
    all.forEach(action);
  }

  public void forEachTransfer(Consumer<ObjectTransfer> action) {
    new ArrayList<>(transfers.values()).forEach(action);
  }

  private void report(FindingCode code, String detail) {
    state.findings.report(code, id.toString(), detail);
  }
}
