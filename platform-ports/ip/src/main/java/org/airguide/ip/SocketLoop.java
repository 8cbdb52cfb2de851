package org.airguide.ip;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.airguide.api.Subscription;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.concurrent.DaemonThreads;

/** The one thread that reads every open flow. */
final class SocketLoop implements Closeable {
  private static final FindingCode FAILED = new FindingCode("ip.failed", Severity.ERROR, "");

  private static final long WATCH_MILLIS = 2000;

  private final Findings findings;
  private final Selector selector;
  private final Thread thread;
  private final Set<FlowSocket> open = ConcurrentHashMap.newKeySet();

  // On Java 8, registering from another thread blocks for as long as a select does.
  private final Queue<FlowSocket> arriving = new ConcurrentLinkedQueue<>();

  SocketLoop(Findings findings) throws IOException {
    this.findings = findings;
    this.selector = Selector.open();
    this.thread = DaemonThreads.create("airguide-ip", this::run);
    thread.start();
  }

  Subscription add(FlowSocket socket) {
    open.add(socket);
    arriving.add(socket);
    selector.wakeup();
    return () -> remove(socket);
  }

  @Override
  public void close() throws IOException {
    open.forEach(this::remove);
    selector.close();
    try {
      thread.join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Lets the thread end if no flow is open, and tells whether that is so. */
  boolean endIfIdle() {
    try {
      if (open.isEmpty()) {
        selector.close();
      }
    } catch (IOException e) {
      findings.report(FAILED, "ip", "cannot close: " + e.getMessage());
    }
    return !selector.isOpen();
  }

  private void remove(FlowSocket socket) {
    if (open.remove(socket)) {
      try {
        socket.close();
      } catch (IOException e) {
        findings.report(FAILED, socket.flow.toString(), "cannot close: " + e.getMessage());
      }
      // The system lets go of a registered socket only at the next select.
      selector.wakeup();
    }
  }

  private void run() {
    ByteBuffer buffer = ByteBuffer.allocate(0x10000);
    long watchedAt = System.nanoTime();
    try {
      while (selector.isOpen()) {
        if ((System.nanoTime() - watchedAt) / 1_000_000 >= WATCH_MILLIS) {
          watchedAt = System.nanoTime();
          open.stream().filter(FlowSocket::followInterface).forEach(arriving::add);
        }
        for (FlowSocket socket = arriving.poll(); socket != null; socket = arriving.poll()) {
          register(socket);
        }
        selector.select(WATCH_MILLIS);
        for (Iterator<SelectionKey> keys = selector.selectedKeys().iterator(); keys.hasNext(); ) {
          deliver((FlowSocket) keys.next().attachment(), buffer);
          keys.remove();
        }
      }
    } catch (IOException | ClosedSelectorException | ConcurrentModificationException e) {
      if (selector.isOpen()) {
        findings.report(FAILED, "ip", "reception has stopped: " + e.getMessage());
      }
    }
  }

  private void register(FlowSocket socket) {
    try {
      socket.channel().register(selector, SelectionKey.OP_READ, socket);
    } catch (ClosedChannelException | CancelledKeyException closedMeanwhile) {
      remove(socket);
    }
  }

  private void deliver(FlowSocket socket, ByteBuffer buffer) {
    try {
      socket.deliver(buffer);
    } catch (IOException e) {
      if (open.contains(socket)) {
        findings.report(FAILED, socket.flow.toString(), "cannot receive: " + e.getMessage());
        remove(socket);
      }
    } catch (RuntimeException e) {
      findings.report(FAILED, socket.flow.toString(), "a datagram's consumer failed: " + e);
    }
  }
}
