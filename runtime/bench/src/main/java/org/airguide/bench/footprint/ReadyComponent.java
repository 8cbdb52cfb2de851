package org.airguide.bench.footprint;

import java.util.concurrent.Callable;

/** The one component of bare Felix. It stands in for the loader of settings, with none to load. */
public final class ReadyComponent implements Callable<String> {
  @Override
  public String call() {
    return "";
  }

  /** Says that it has been activated. */
  public void activate() {
    System.out.println("ready");
  }
}
