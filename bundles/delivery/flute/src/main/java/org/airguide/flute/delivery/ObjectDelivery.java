package org.airguide.flute.delivery;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.base.bytes.Digests;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.ObjectContent;
import org.airguide.flute.object.ObjectVerifier;
import org.airguide.flute.object.PackagedFile;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** Takes a whole object through its checks to its listeners, on the worker. */
public final class ObjectDelivery implements Runnable, SymbolAssembly.Owner {
  /** The largest object that the packet thread digests, which takes it a tenth of a millisecond. */
  private static final int SMALL = 1 << 16;

  private static final int BUSY_JOBS = 16;

  /** The object as its session knows it. */
  public interface Subject {
    ObjectAddress address(@Nullable FileDescription description);

    /** It has failed a check, so that these listeners still wait for it. */
    void deliveryFailed(
        @Nullable FileDescription description, List<ObjectListener> waiting, RefusedException why);
  }

  private final Subject transfer;
  private final SessionListeners listeners;
  private final ObjectVerifier verifier;
  private final SymbolAssembly assembly;
  private final @Nullable FileDescription description;
  private final RouteChannel.Mode mode;
  private final List<ObjectListener> audience;
  private final @Nullable DeliveryRecord delivered;
  private byte @Nullable [] digest;

  public ObjectDelivery(
      Subject transfer,
      SessionListeners listeners,
      ObjectVerifier verifier,
      SymbolAssembly assembly,
      @Nullable FileDescription description,
      RouteChannel.Mode mode,
      List<ObjectListener> audience,
      @Nullable DeliveryRecord delivered) {
    this.mode = mode;
    this.delivered = delivered;
    this.transfer = transfer;
    this.listeners = listeners;
    this.verifier = verifier;
    this.assembly = assembly;
    this.description = description;
    this.audience = audience;
  }

  /**
   * Takes the assembly over. In a burst of small objects MD5 is most of the work, and the packet
   * thread does better to take a share of it than to wait for the worker.
   */
  public void start(DigestHandoff handoff) {
    AssemblyResources resources = assembly.resources;
    assembly.owner = this;
    assembly.seal();
    if (handoff.isOpen()
        && resources.queue.pending() >= BUSY_JOBS
        && description != null
        && description.hasDigest()
        && assembly.layout.transferLength() <= SMALL
        && assembly.content.pinInMemory()) {
      handoff.hand(this::digestAndQueue);
    } else {
      resources.queue.add(this);
    }
  }

  /** Digests the object on the packet thread, without the lock, and then queues it. */
  private void digestAndQueue() {
    MessageDigest md5 = Digests.md5();
    assembly.content.digestPages(md5, assembly.layout.transferLength());
    digest = md5.digest();
    assembly.resources.queue.add(this);
  }

  @Override
  public void run() {
    AssemblyResources resources = assembly.resources;
    try {
      synchronized (resources.lock) {
        if (assembly.isReleased()) {
          return;
        }
        assembly.content.pin();
      }
      ObjectAddress address = transfer.address(description);
      ObjectContent content =
          verifier.isAsSent()
              ? verifier.asSent(address, assembly, description)
              : verifier.verify(address, assembly, description, digest);
      try {
        hand(content);
      } finally {
        content.takeBack();
      }
    } catch (IOException e) {
      synchronized (resources.lock) {
        assembly.fail(RefusedException.of(e));
      }
    } finally {
      release();
    }
  }

  private void hand(ObjectContent content) throws IOException {
    boolean unwraps = mode != RouteChannel.Mode.FILE && !verifier.isAsSent();
    List<ReceivedObject> files =
        unwraps
            ? PackagedFile.filesOf(content, mode, assembly.resources)
            : Collections.singletonList(content);
    List<ObjectListener> unserved =
        delivered == null ? audience : delivered.unserved(assembly, audience);
    for (ReceivedObject file : files) {
      listeners.call(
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
    synchronized (assembly.resources.lock) {
      file = assembly.content.detach();
      assembly.release();
    }
    if (file != null) {
      assembly.resources.storage.delete(file);
    }
  }

  @Override
  public void grown() {}

  @Override
  public void failed(RefusedException why) {
    transfer.deliveryFailed(description, audience, why);
  }
}
