package org.airguide.flute;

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
import org.airguide.flute.lct.LctHeader;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** One sender's session (RFC 5775 2.4): its objects, its FDT Instances and its listeners. */
final class AlcSession {
  /** How long a session must be silent after a data packet has announced its close. */
  private static final long CLOSE_MILLIS = 2000;

  final Reception reception;
  final Session id;
  final boolean recorded;

  /** What ROUTE adds, or null in an ALC or FLUTE session. */
  final @Nullable RouteSession route;

  final RoundReports rounds = new RoundReports(this);

  /** The serial of the newest interest in this session. */
  long newestSerial;

  /** Changes whenever FDT Instances that were read may have something to add again. */
  long tableEpoch;

  /** Changes when the sender may have started again. */
  int generation;

  /** How many FDT Instances have been read for the first time. */
  int instances;

  long heardMillis;

  /** Whether an FDT has come, which stray traffic that looks like LCT never brings. */
  boolean proven;

  /** Why its latest FDT Instance could not be decoded, or null if it could. */
  @Nullable Refusal tableRefusal;

  private final Map<Key, Transfer> transfers = new LinkedHashMap<>();
  private final Map<Key, TableTransfer> tables = new HashMap<>();
  private final Key probe = new Key(0, 0);
  private final Chain<Tracked> unclaimed;
  private final Chain<Tracked> active;
  private final Chain<Tracked> dormant;
  private List<Interest> interests = Collections.emptyList();
  private boolean hasFileTable = true;
  private boolean closeAnnounced;
  private boolean closing;
  private boolean retry;

  private boolean removed;
  private long nextExpiry = Long.MAX_VALUE;

  AlcSession(Reception reception, Session id, boolean recorded, boolean isRoute) {
    this.reception = reception;
    this.id = id;
    this.recorded = recorded;
    this.unclaimed = reception.ledger.newChain();
    this.active = reception.ledger.newChain();
    this.dormant = reception.ledger.newChain();
    this.route = isRoute ? new RouteSession(this) : null;
  }

  void accept(Packet packet) {
    LctHeader header = packet.header;
    heardMillis = reception.elapsedMillis;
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
  boolean refresh(List<Interest> all) {
    List<Interest> covering = new ArrayList<>();
    all.stream().filter(interest -> interest.covers(id, recorded)).forEach(covering::add);
    if (covering.isEmpty() || covering.equals(interests)) {
      return !covering.isEmpty();
    }
    long known = newestSerial;
    interests = covering;
    newestSerial = Math.max(known, covering.get(covering.size() - 1).serial);
    hasFileTable = true;
    for (Interest interest : covering) {
      hasFileTable &= interest.request == null || interest.request.hasFileTable();
    }
    if (newestSerial > known) {
      doubtTables();
    }
    for (Interest interest : covering) {
      if (interest.serial > known && interest.request != null) {
        interest.request.files().forEach(file -> describe(transfer(Key.of(file.toi())), file));
      }
    }
    forEachTransfer(
        transfer -> {
          transfer.forgetReceipt();
          if (transfer.needsNoPacket()) {
            transfer.renew();
          }
        });
    return true;
  }

  Transfer describe(Key toi, Description description, long expires) {
    Transfer transfer = transfer(toi);
    transfer.describe(description, expires);
    reception.ledger.balance();
    return transfer;
  }

  /** Whether data of an object may still be of use to a listener. */
  boolean awaits(long toi) {
    Transfer transfer = transfers.get(probe.set(0, toi));
    return transfer == null || transfer.lacksData();
  }

  @Nullable Description descriptionOf(long toi) {
    Transfer transfer = transfers.get(probe.set(0, toi));
    return transfer == null ? null : transfer.description();
  }

  void withTransfer(Key toi, Consumer<Transfer> action) {
    Transfer transfer = transfers.get(toi);
    if (transfer != null) {
      action.accept(transfer);
    }
  }

  void addUnfinished(Session wanted, List<Unfinished> found) {
    if (isRepairableAs(wanted)) {
      for (Transfer transfer : transfers.values()) {
        Description description = transfer.description();
        if (description != null && transfer.isUnfinished()) {
          found.add(new Mending(transfer, description));
        }
      }
    }
  }

  private boolean isRepairableAs(Session wanted) {
    return !recorded && route == null && wanted.includes(id);
  }

  void tick() {
    if (closeAnnounced && reception.elapsedMillis - heardMillis >= CLOSE_MILLIS) {
      close("the session closed");
    }
    if (reception.epochSecond > nextExpiry) {
      nextExpiry = Long.MAX_VALUE;
      forEachTransfer(transfer -> expiresBy(transfer.checkExpiry()));
    }

    forEachActive(Transfer::tick);
  }

  /**
   * Settles every object. Those that can be told from new content stay, in case the sender starts
   * again or the close was forged.
   */
  void close(String cause) {
    closeAnnounced = false;
    closing = true;
    generation++;
    boolean repairable = reception.repairable.stream().anyMatch(this::isRepairableAs);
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
    Arrays.asList(unclaimed, active, dormant).forEach(reception.ledger::drop);
  }

  boolean holds(Transfer transfer) {
    return transfer.equals(transfers.get(transfer.toi));
  }

  boolean hasFileTable() {
    return hasFileTable;
  }

  boolean isClosing() {
    return closing;
  }

  /** Offers whole objects to the worker again once it has done what is queued now. */
  void retryLater() {
    if (!retry) {
      retry = true;
      reception.jobs.add(
          () -> {
            synchronized (reception.lock) {
              retry = false;
              forEachActive(Transfer::proceed);
            }
          });
    }
  }

  /** Tells those who measure reception. */
  void signal(BiConsumer<SignalListener, Session> news) {
    if (reception.probe.isWatched()) {
      reception.probe.tell(id, listener -> news.accept(listener, id));
    }
  }

  void doubtTables() {
    tableEpoch++;
  }

  void expiresBy(long epochSecond) {
    nextExpiry = Math.min(nextExpiry, epochSecond);
  }

  /** Notes that a record was used, and whether it now holds data that a listener awaits. */
  void file(Tracked record, boolean hasData, boolean claimed) {
    if (!removed) {
      reception.ledger.use(record, hasData ? (claimed ? active : unclaimed) : dormant);
    }
  }

  void remove(Transfer transfer) {
    transfers.remove(transfer.toi);
    reception.ledger.remove(transfer);
  }

  void remove(TableTransfer table) {
    tables.remove(table.id);
    reception.ledger.remove(table);
  }

  /** Adds to an audience those of some listeners that want an object. */
  List<ObjectListener> offer(
      ObjectAddress address, List<ObjectListener> audience, List<ObjectListener> candidates) {
    List<ObjectListener> joined = new ArrayList<>(audience);
    for (ObjectListener listener : candidates) {
      if (!contains(audience, listener)) {
        reception.call(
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
  List<ObjectListener> listenersAfter(long serial) {
    List<ObjectListener> listeners = new ArrayList<>(1);
    for (Interest interest : interests) {
      if (interest.serial > serial && !contains(listeners, interest.listener)) {
        listeners.add(interest.listener);
      }
    }
    return listeners;
  }

  List<ObjectListener> stillListening(List<ObjectListener> audience) {
    List<ObjectListener> left = new ArrayList<>(audience);
    return left.removeIf(listener -> !isListening(listener)) ? left : audience;
  }

  ObjectAddress tableAddress() {
    return ObjectAddress.inSession(id, new FileEntry(BigInteger.ZERO, Collections.emptyMap()));
  }

  /**
   * Has the worker show a table to the listeners since a serial and then clean up, if it returns
   * true.
   */
  boolean show(ReceivedObject table, int instanceId, long serial, Runnable cleanUp) {
    List<ObjectListener> audience = listenersAfter(serial);
    if (audience.isEmpty() || reception.jobs.isFull()) {
      return false;
    }
    reception.jobs.add(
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
  void call(List<ObjectListener> audience, Object about, Reception.Call call) {
    for (ObjectListener listener : audience) {
      if (isListening(listener)) {
        reception.call(listener, about, call);
      }
    }
  }

  /** Has the worker tell listeners news, unless it is too far behind to hold any more. */
  void tell(
      List<ObjectListener> audience,
      Supplier<ObjectAddress> subject,
      BiConsumer<ObjectListener, ObjectAddress> news) {
    if (reception.jobs.isFull() && !closing && reception.jobs.pending() > reception.ledger.room()) {
      report(FluteFinding.LIMIT, "listeners are too far behind to be told of a loss");
      return;
    }
    reception.jobs.add(
        () -> {
          ObjectAddress address = subject.get();
          call(audience, address, listener -> news.accept(listener, address));
        });
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isListening(ObjectListener listener) {
    for (Interest interest : reception.interests) {
      if (interest.listener == listener && interest.covers(id, recorded)) {
        return true;
      }
    }
    return false;
  }

  /** The listeners of two audiences, each once. */
  static List<ObjectListener> union(List<ObjectListener> some, List<ObjectListener> more) {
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

  private void acceptTable(Packet packet) {
    LctHeader header = packet.header;
    if (header.fluteVersion != 1 && header.fluteVersion != 2) {
      report(FluteFinding.FDT_PACKET, "FLUTE version " + header.fluteVersion + " is unknown");
      return;
    }
    proven = true;
    TableTransfer table = tables.get(probe.set(0, header.instanceId));
    if (table == null) {
      table = new TableTransfer(this, new Key(0, header.instanceId));
      tables.put(table.id, table);
    }
    table.accept(packet);
  }

  /** Finds a packet's object. One that was evicted regains the description in its request. */
  Transfer transfer(long high, long low) {
    Transfer transfer = transfers.get(probe.set(high, low));
    if (transfer != null) {
      return transfer;
    }
    transfer = transfer(new Key(high, low));
    for (Interest interest : hasFileTable ? Collections.<Interest>emptyList() : interests) {
      BigInteger toi = transfer.toi.toBigInteger();
      for (FileEntry file :
          interest.request == null
              ? Collections.<FileEntry>emptyList()
              : interest.request.files()) {
        if (file.toi().equals(toi)) {
          describe(transfer, file);
        }
      }
    }
    return transfer;
  }

  private Transfer transfer(Key toi) {
    Transfer transfer = transfers.get(toi);
    if (transfer == null) {
      transfer = new Transfer(this, toi);
      transfers.put(toi, transfer);
      file(transfer, false, false);
    }
    return transfer;
  }

  private void describe(Transfer transfer, FileEntry file) {
    try {
      transfer.describe(Description.of(file.attributes()), Long.MAX_VALUE);
    } catch (MalformedException e) {
      report(FluteFinding.FDT_ENTRY, "TOI " + file.toi() + " is not described: " + e.getMessage());
    }
  }

  private void dropTables(String cause) {
    if (route != null) {
      route.close();
    }
    for (TableTransfer table : new ArrayList<>(tables.values())) {
      table.close(cause);
      remove(table);
    }
  }

  private void forEachActive(Consumer<Transfer> action) {
    List<Transfer> all = new ArrayList<>();
    for (Tracked each = active.oldest(); each != null; each = each.newer) {
      all.add((Transfer) each);
    }
    all.forEach(action);
  }

  void forEachTransfer(Consumer<Transfer> action) {
    new ArrayList<>(transfers.values()).forEach(action);
  }

  private void report(FindingCode code, String detail) {
    reception.findings.report(code, id.toString(), detail);
  }
}
