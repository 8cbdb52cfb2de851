package org.airguide.flute.session;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.MalformedException;
import org.airguide.flute.delivery.SessionListeners;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.airguide.flute.spool.LruList;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one session by TOI, each in the list of records that decides when it gives way.
 */
final class SessionObjects {
  final SessionServices services;
  final Session id;
  final boolean isRoute;
  final SessionListeners listeners;
  final FdtHistory history = new FdtHistory();

  private final Map<ObjectKey, ObjectTransfer> transfers = new LinkedHashMap<>();
  private final ObjectKey probe = new ObjectKey(0, 0);
  private final LruList<SessionRecord> unclaimed;
  private final LruList<SessionRecord> active;
  private final LruList<SessionRecord> dormant;
  private boolean closing;
  private boolean retry;
  private boolean removed;
  private long nextExpiry = Long.MAX_VALUE;

  SessionObjects(
      SessionServices services, Session id, boolean isRoute, SessionListeners listeners) {
    this.services = services;
    this.id = id;
    this.isRoute = isRoute;
    this.listeners = listeners;
    this.unclaimed = services.limiter.newChain();
    this.active = services.limiter.newChain();
    this.dormant = services.limiter.newChain();
  }

  /** Goes on after the listeners have changed, of which those since a serial are new. */
  void renew(long serial) {
    listeners
        .filesAfter(serial)
        .forEach(file -> describe(transfer(ObjectKey.of(file.toi())), file));
    forEachTransfer(ObjectTransfer::listenersChanged);
  }

  /** The object of a TOI, if it is on record. */
  @Nullable ObjectTransfer find(long high, long low) {
    return transfers.get(probe.set(high, low));
  }

  void tick() {
    if (services.time.epochSecond() > nextExpiry) {
      nextExpiry = Long.MAX_VALUE;
      forEachTransfer(transfer -> expiresBy(transfer.checkExpiry()));
    }
    forEachActive(ObjectTransfer::tick);
  }

  /**
   * Settles every object. Those that can be told from new content stay, in case the sender starts
   * again or the close was forged.
   */
  void close(String cause, boolean repairable) {
    closing = true;
    history.noteRestart();
    forEachTransfer(
        transfer -> {
          if (!transfer.close(cause) && !(repairable && transfer.isUnfinished())) {
            transfer.suspend();
            remove(transfer);
          }
        });
    closing = false;
  }

  /** Frees every object, and tells no listener. The session's other records must have gone. */
  void discard() {
    forEachTransfer(
        transfer -> {
          transfer.suspend();
          remove(transfer);
        });
    removed = true;
    Arrays.asList(unclaimed, active, dormant).forEach(services.limiter::drop);
  }

  ObjectTransfer describe(ObjectKey toi, FileDescription description, long expires) {
    ObjectTransfer transfer = transfer(toi);
    transfer.describe(description, expires);
    services.limiter.enforceLimit();
    return transfer;
  }

  /** Finds a packet's object. One that was evicted regains the description in its request. */
  ObjectTransfer transfer(long high, long low) {
    ObjectTransfer transfer = find(high, low);
    if (transfer != null) {
      return transfer;
    }
    transfer = transfer(new ObjectKey(high, low));
    if (!listeners.expectFileTable()) {
      BigInteger toi = transfer.toi.toBigInteger();
      for (FileEntry file : listeners.filesAfter(0)) {
        if (file.toi().equals(toi)) {
          describe(transfer, file);
        }
      }
    }
    return transfer;
  }

  boolean holds(ObjectTransfer transfer) {
    return transfer.equals(transfers.get(transfer.toi));
  }

  boolean isClosing() {
    return closing;
  }

  /** Offers whole objects to the worker again once it has done what is queued now. */
  void retryLater() {
    if (!retry) {
      retry = true;
      services.resources.queue.add(
          () -> {
            synchronized (services.resources.lock) {
              retry = false;
              forEachActive(ObjectTransfer::proceed);
            }
          });
    }
  }

  void expiresBy(long epochSecond) {
    nextExpiry = Math.min(nextExpiry, epochSecond);
  }

  /** Notes that a record was used, and whether it now holds data that a listener awaits. */
  void file(SessionRecord record, boolean hasData, boolean claimed) {
    if (!removed) {
      services.limiter.use(record, hasData ? (claimed ? active : unclaimed) : dormant);
    }
  }

  void remove(ObjectTransfer transfer) {
    transfers.remove(transfer.toi);
    services.limiter.remove(transfer);
  }

  ObjectAddress tableAddress() {
    return FileDescription.NONE.address(id, new ObjectKey(0, 0));
  }

  /** Has the worker tell listeners news, unless it is too far behind to hold any more. */
  void tell(
      List<ObjectListener> audience,
      Supplier<ObjectAddress> subject,
      BiConsumer<ObjectListener, ObjectAddress> news) {
    if (services.resources.queue.isFull()
        && !closing
        && services.resources.queue.pending() > services.limiter.room()) {
      report(FluteFinding.LIMIT, "listeners are too far behind to be told of a loss");
      return;
    }
    services.resources.queue.add(
        () -> {
          ObjectAddress address = subject.get();
          listeners.call(audience, address, listener -> news.accept(listener, address));
        });
  }

  void forEachTransfer(Consumer<ObjectTransfer> action) {
    new ArrayList<>(transfers.values()).forEach(action);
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

  private void forEachActive(Consumer<ObjectTransfer> action) {
    List<ObjectTransfer> all = new ArrayList<>();
    for (SessionRecord each = active.oldest(); each != null; each = each.newer) {
      all.add((ObjectTransfer) each);
    }
    all.forEach(action);
  }

  void report(FindingCode code, String detail) {
    services.resources.findings.report(code, id.toString(), detail);
  }
}
