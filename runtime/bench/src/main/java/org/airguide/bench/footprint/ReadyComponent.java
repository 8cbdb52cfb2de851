package org.airguide.bench.footprint;

/** The one component of bare Felix. */
public final class ReadyComponent {
  /** Says that it has been activated. */
  public void activate() {
    System.out.println("ready");
  }
}
