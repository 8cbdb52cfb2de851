package org.airguide.flute;

import java.io.IOException;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.jspecify.annotations.Nullable;

/** Takes a whole object through its checks to its listeners, on the worker. */
final class Delivery implements Runnable, Assembly.Owner {
  private final Transfer transfer;
  private final Assembly assembly;
  private final @Nullable Description description;
  private final List<ObjectListener> audience;

  Delivery(
      Transfer transfer,
      Assembly assembly,
      @Nullable Description description,
      List<ObjectListener> audience) {
    this.transfer = transfer;
    this.assembly = assembly;
    this.description = description;
    this.audience = audience;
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
      Content content = reception.verifier.verify(address, assembly, description);
      transfer.session.call(audience, address, listener -> listener.received(content));
      content.takeBack();
    } catch (IOException e) {
      synchronized (reception.lock) {
        assembly.fail(Refusal.of(e));
      }
    } finally {
      synchronized (reception.lock) {
        assembly.release();
      }
    }
  }

  @Override
  public void grown() {}

  @Override
  public void failed(Refusal why) {
    transfer.deliveryFailed(description, audience, why);
  }
}
