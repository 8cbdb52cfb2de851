package org.airguide.kit;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.WithdrawnException;
import org.airguide.base.concurrent.DaemonThreads;
import org.jspecify.annotations.Nullable;

/**
 * What the emulated drivers share. Each repeats its signals, a few datagrams every millisecond, and
 * can be made to fade or be taken by the host. Any thread may steer it.
 */
public abstract class EmulatedModem implements ModemDriver {
  private static final int BURST = 4;

  private final String name;
  private final String bearer;
  private final Set<Ability> abilities;
  private final Random random = new Random(1);
  private double loss;
  private boolean withdrawn;
  private @Nullable Opened opened;

  EmulatedModem(String name, String bearer, Ability... abilities) {
    this.name = name;
    this.bearer = bearer;
    this.abilities = Collections.unmodifiableSet(new HashSet<>(Arrays.asList(abilities)));
  }

  /** Sets the share of datagrams that is lost. At 1 there is no signal. */
  public final synchronized void fade(double share) {
    loss = share;
  }

  /** Has the host take the hardware, or give it back. */
  public final synchronized void withdraw(boolean taken) {
    withdrawn = taken;
    if (taken && opened != null) {
      opened.sink.ended(new WithdrawnException("the host has taken it"));
    }
  }

  public final synchronized boolean isOpen() {
    return opened != null;
  }

  /** The flows that it was last asked for. */
  public final synchronized Set<Flow> filter() {
    return opened == null ? Collections.emptySet() : opened.wanted;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String bearer() {
    return bearer;
  }

  @Override
  public final Set<Ability> abilities() {
    return abilities;
  }

  @Override
  public final synchronized Modem open(Modem.Sink sink) throws IOException {
    if (withdrawn || opened != null) {
      throw withdrawn ? new WithdrawnException("the host has it") : new IOException("it is in use");
    }
    Opened modem = start(sink);
    opened = modem;
    modem.thread.start();
    return modem;
  }

  abstract Opened start(Modem.Sink sink);

  /** Takes bytes as a link layer's writer gives them, and hands them to a sink in small cuts. */
  static OutputStream cutFor(Modem.Sink sink) {
    return new OutputStream() {
      @Override
      public void write(int octet) {
        write(new byte[] {(byte) octet}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) {
        for (int at = 0; at < length; at += 1000) {
          sink.framed(ByteBuffer.wrap(bytes, offset + at, Math.min(1000, length - at)));
        }
      }
    };
  }

  abstract class Opened implements Modem {
    final Modem.Sink sink;
    private final Thread thread = DaemonThreads.create("emulated-" + bearer, this::run);
    private Set<Flow> wanted = Collections.emptySet();

    Opened(Modem.Sink sink) {
      this.sink = sink;
    }

    /** The signals that it hears at present. The driver's lock is held. */
    abstract List<Datagrams> heard();

    abstract void deliver(Flow flow, ByteBuffer payload) throws IOException;

    @Override
    public final void filter(Set<Flow> flows) {
      synchronized (EmulatedModem.this) {
        wanted = Collections.unmodifiableSet(new HashSet<>(flows));
      }
    }

    @Override
    public final void close() {
      synchronized (EmulatedModem.this) {
        opened = equals(opened) ? null : opened;
      }
    }

    private void run() {
      try {
        for (long turn = 0; isOpenAs(this); turn++) {
          for (Datagrams signal : signals()) {
            int index = (int) (turn % signal.flows.size());
            if (passes(signal.flows.get(index))) {
              deliver(signal.flows.get(index), ByteBuffer.wrap(signal.payloads.get(index)));
            }
          }
          LockSupport.parkNanos(turn % BURST == 0 ? 1_000_000 : 0);
        }
      } catch (IOException e) {
        sink.ended(e);
      }
    }

    private List<Datagrams> signals() {
      synchronized (EmulatedModem.this) {
        return heard().stream()
            .filter(signal -> !signal.flows.isEmpty())
            .collect(Collectors.toList());
      }
    }

    private boolean passes(Flow flow) {
      synchronized (EmulatedModem.this) {
        return !withdrawn
            && random.nextDouble() >= loss
            && (!abilities.contains(Ability.FILTER)
                || wanted.stream().anyMatch(one -> one.includes(flow)));
      }
    }
  }

  private synchronized boolean isOpenAs(Opened modem) {
    return modem.equals(opened);
  }
}
