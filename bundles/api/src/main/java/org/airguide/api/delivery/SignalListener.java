package org.airguide.api.delivery;

import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Register one as a service to measure reception. It is called on the packet thread or the worker
 * while reception waits, so it must only count.
 */
@ConsumerType
public interface SignalListener {
  /** A packet of a session that is being received. It is lent for the call. */
  @ProviderType
  interface Packet {
    Session session();

    /** The length of its UDP payload. */
    int bytes();

    /** Whether it is a source packet of ROUTE. */
    boolean isRoute();

    int codepoint();

    /** The low 64 bits of its TOI, which is 0 for a file table. */
    long toi();

    /** Its source block. ROUTE has only block 0. */
    int block();

    /**
     * Where its data starts in the block, in symbols, or in bytes for ROUTE. It is -1 for repair
     * symbols, and where the coding is not known yet.
     */
    long start();

    /** How many such units it holds. */
    int length();
  }

  void packet(Packet packet);

  /** Tells that forward error correction has made up for some source symbols. */
  default void repaired(Session session, int symbols) {}

  /** Tells that an object has become whole, or was given up unfinished. */
  default void objectEnded(Session session, boolean whole) {}

  /** Tells of a file table, by the name of the element that lists its files. */
  default void fileTable(Session session, String element) {}
}
