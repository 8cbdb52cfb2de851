package org.airguide.flute;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.flute.lct.Fdt;
import org.jspecify.annotations.Nullable;

/** Takes a whole object through its checks to its listeners, on the worker. */
final class Delivery implements Runnable, Assembly.Owner {
  /** The largest object that the packet thread digests, which takes it a tenth of a millisecond. */
  private static final int SMALL = 1 << 16;

  private static final int BUSY_JOBS = 16;

  private final Transfer transfer;
  private final Assembly assembly;
  private final @Nullable Description description;
  private final RouteChannel.Mode mode;
  private final List<ObjectListener> audience;
  private final @Nullable Receipt receipt;
  private byte @Nullable [] digest;

  Delivery(
      Transfer transfer,
      Assembly assembly,
      @Nullable Description description,
      RouteChannel.Mode mode,
      List<ObjectListener> audience,
      @Nullable Receipt receipt) {
    this.mode = mode;
    this.receipt = receipt;
    this.transfer = transfer;
    this.assembly = assembly;
    this.description = description;
    this.audience = audience;
  }

  /**
   * Takes the assembly over. In a burst of small objects MD5 is most of the work, and the packet
   * thread does better to take a share of it than to wait for the worker.
   */
  void start() {
    Reception reception = assembly.reception;
    assembly.owner = this;
    assembly.seal();
    if (reception.hasSpareThread
        && reception.jobs.pending() >= BUSY_JOBS
        && description != null
        && description.hasDigest()
        && assembly.layout.transferLength() <= SMALL
        && assembly.content.pinInMemory()) {
      reception.hasSpareThread = false;
      reception.toDigest = this;
    } else {
      reception.jobs.add(this);
    }
  }

  /** Digests the object on the packet thread, without the lock, and then queues it. */
  void digestAndQueue() {
    MessageDigest md5 = Fdt.md5();
    assembly.content.digestPages(md5, assembly.layout.transferLength());
    digest = md5.digest();
    assembly.reception.jobs.add(this);
  }

  @Override
  public void run() {
    Reception reception = assembly.reception;
    try {
      synchronized (reception.lock) {
        if (assembly.isReleased()) {
          return;
        }
        assembly.content.pin();
      }
      ObjectAddress address = transfer.address(description);
      Content content =
          reception.asSent
              ? reception.verifier.asSent(address, assembly, description)
              : reception.verifier.verify(address, assembly, description, digest);
      try {
        hand(content);
      } finally {
        content.takeBack();
      }
    } catch (IOException e) {
      synchronized (reception.lock) {
        assembly.fail(Refusal.of(e));
      }
    } finally {
      release();
    }
  }

  private void hand(Content content) throws IOException {
    boolean unwraps = mode != RouteChannel.Mode.FILE && !assembly.reception.asSent;
    List<ReceivedObject> files =
        unwraps
            ? Unwrapped.filesOf(content, mode, assembly.reception)
            : Collections.singletonList(content);
    List<ObjectListener> unserved =
        receipt == null ? audience : receipt.unserved(assembly, audience);
    for (ReceivedObject file : files) {
      transfer.session.call(
          unserved,
          file.address(),
          listener -> {
            if (!unwraps || listener.wants(file.address())) {
              listener.received(file);
            }
          });
    }
  }

  /** Deleting a large file takes long, so that is done without the lock. */
  private void release() {
    String file;
    synchronized (assembly.reception.lock) {
      file = assembly.content.detach();
      assembly.release();
    }
    if (file != null) {
      assembly.reception.storage.delete(file);
    }
  }

  @Override
  public void grown() {}

  @Override
  public void failed(Refusal why) {
    transfer.deliveryFailed(description, audience, why);
  }
}
