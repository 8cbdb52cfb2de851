package org.airguide.bench.footprint;

import java.io.UncheckedIOException;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;

/**
 * A user interface that comes up on the service that was last on, and then lists all the others.
 */
public final class FirstAnswer implements Runnable {
  private final Guide guide;

  public FirstAnswer(Guide guide) {
    this.guide = guide;
  }

  /** Starts asking. */
  public void activate() {
    new Thread(this).start();
  }

  @Override
  public void run() {
    Key last = new Key(System.getProperty("bench.origin"), System.getProperty("bench.service"));
    try {
      while (!guide.ask(view -> view.nowNext(last)).now().isPresent()) {
        Thread.sleep(2);
      }
      System.out.println("ready");
      for (Service service : guide.ask(view -> view.services(Viewer.ANYONE))) {
        System.err.println(guide.ask(view -> view.nowNext(service.key())).next().isPresent());
      }
    } catch (InterruptedException | UncheckedIOException e) {
      System.out.println(e);
    }
  }
}
