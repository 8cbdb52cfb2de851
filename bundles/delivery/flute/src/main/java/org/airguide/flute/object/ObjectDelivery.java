package org.airguide.flute.object;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.base.lct.FdtSchema;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.route.PackagedFile;
import org.airguide.flute.session.ReceiverState;
import org.jspecify.annotations.Nullable;

/** Takes a whole object through its checks to its listeners, on the worker. */
public final class ObjectDelivery implements Runnable, SymbolAssembly.Owner {
  /** The largest object that the packet thread digests, which takes it a tenth of a millisecond. */
  private static final int SMALL = 1 << 16;

  private static final int BUSY_JOBS = 16;

  private final ObjectTransfer transfer;
  private final SymbolAssembly assembly;
  private final @Nullable FileDescription description;
  private final RouteChannel.Mode mode;
  private final List<ObjectListener> audience;
  private final @Nullable DeliveryRecord delivered;
  private byte @Nullable [] digest;

  ObjectDelivery(
      ObjectTransfer transfer,
      SymbolAssembly assembly,
      @Nullable FileDescription description,
      RouteChannel.Mode mode,
      List<ObjectListener> audience,
      @Nullable DeliveryRecord delivered) {
    this.mode = mode;
    this.delivered = delivered;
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
    ReceiverState state = assembly.state;
    assembly.owner = this;
    assembly.seal();
    if (state.hasSpareThread
        && state.queue.pending() >= BUSY_JOBS
        && description != null
        && description.hasDigest()
        && assembly.layout.transferLength() <= SMALL
        && assembly.content.pinInMemory()) {
      state.hasSpareThread = false;
      state.toDigest = this;
    } else {
      state.queue.add(this);
    }
  }

  /** Digests the object on the packet thread, without the lock, and then queues it. */
  public void digestAndQueue() {
    MessageDigest md5 = FdtSchema.md5();
    assembly.content.digestPages(md5, assembly.layout.transferLength());
    digest = md5.digest();
    assembly.state.queue.add(this);
  }

  @Override
  public void run() {
    ReceiverState state = assembly.state;
    try {
      synchronized (state.lock) {
        if (assembly.isReleased()) {
          return;
        }
        assembly.content.pin();
      }
      ObjectAddress address = transfer.address(description);
      ObjectContent content =
          state.asSent
              ? state.verifier.asSent(address, assembly, description)
              : state.verifier.verify(address, assembly, description, digest);
      try {
        hand(content);
      } finally {
        content.takeBack();
      }
    } catch (IOException e) {
      synchronized (state.lock) {
        assembly.fail(RefusedException.of(e));
      }
    } finally {
      release();
    }
  }

  private void hand(ObjectContent content) throws IOException {
    boolean unwraps = mode != RouteChannel.Mode.FILE && !assembly.state.asSent;
    List<ReceivedObject> files =
        unwraps
            ? PackagedFile.filesOf(content, mode, assembly.state)
            : Collections.singletonList(content);
    List<ObjectListener> unserved =
        delivered == null ? audience : delivered.unserved(assembly, audience);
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
    synchronized (assembly.state.lock) {
      file = assembly.content.detach();
      assembly.release();
    }
    if (file != null) {
      assembly.state.storage.delete(file);
    }
  }

  @Override
  public void grown() {}

  @Override
  public void failed(RefusedException why) {
    transfer.deliveryFailed(description, audience, why);
  }
}
