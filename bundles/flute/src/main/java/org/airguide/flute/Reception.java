package org.airguide.flute;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.zip.CRC32;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecScheme;
import org.airguide.fec.Layout;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** What all sessions of one receiver share. {@link #lock} guards it and all that it leads to. */
final class Reception {
  /** The time of day while it is unknown, at which nothing has expired. */
  static final long UNKNOWN = Long.MIN_VALUE;

  private static final long MOST_SYMBOLS = 1 << 26;

  final Object lock = new Object();
  final Limits limits;
  final Findings findings;
  final Storage storage;
  final Jobs jobs;
  final Checkpoints checkpoints;
  final Ledger ledger;
  final XmlReader xml = new XmlReader();
  final Probe probe = new Probe(this);

  /** For the worker alone. */
  final byte[] chunk = new byte[Storage.CHUNK];

  final Scratch receivedStripe = new Scratch();
  final Scratch recoveredStripe = new Scratch();
  final Verifier verifier;

  /** For comparing symbols, under the lock. */
  final Scratch symbol = new Scratch();

  final CRC32 crc = new CRC32();

  /** Replaced whole, and read without the lock. */
  volatile List<Interest> interests = Collections.emptyList();

  /** Replaced whole, as the interests are. */
  volatile List<RouteChannel> channels = Collections.emptyList();

  /** The sessions that have file repair. */
  final List<Session> repairable = new CopyOnWriteArrayList<>();

  /** Whether objects are delivered with their encoding and wrapping. */
  boolean asSent;

  long epochSecond = UNKNOWN;
  long elapsedMillis;

  LongSupplier roundClock = () -> elapsedMillis;

  /** Whether a packet is being handled on a thread that could digest an object afterwards. */
  boolean hasSpareThread;

  @Nullable Delivery toDigest;

  private final IntFunction<Optional<FecScheme>> schemes;

  Reception(
      Limits limits,
      Findings findings,
      @Nullable Spool spool,
      @Nullable Executor worker,
      IntFunction<Optional<FecScheme>> schemes) {
    this.limits = limits;
    this.findings = findings;
    this.schemes = schemes;
    this.storage = new Storage(limits, spool, findings);
    this.jobs = new Jobs(lock, worker);
    this.verifier = new Verifier(limits, findings, chunk);
    this.ledger = new Ledger(limits);
    this.checkpoints = new Checkpoints(spool, storage, jobs, findings, lock);
  }

  /** Gives memory that is not in use back to the heap. */
  void trim() {
    storage.trim();
    receivedStripe.drop();
    recoveredStripe.drop();
  }

  /** Reads the coding in the content of EXT_FTI. */
  Coding coding(int encodingId, byte[] oti) throws Refusal {
    FecScheme scheme = scheme(encodingId);
    try {
      return checked(scheme.read(oti));
    } catch (FecException e) {
      throw unusable(scheme, e);
    }
  }

  /** Reads the coding in a description, or gives null if it lacks the parameters. */
  @Nullable Coding coding(int encodingId, Description description, long length) throws Refusal {
    FecScheme scheme = scheme(encodingId);
    if (length < 0 || !description.hasSymbolLength()) {
      return null;
    }
    try {
      return checked(scheme.read(length, new HashMap<>(description.attributes())));
    } catch (FecException e) {
      throw unusable(scheme, e);
    }
  }

  void checkLength(long length) throws Refusal {
    if (length > limits.objectBytes()) {
      throw Refusal.limit(
          "its " + length + " bytes are past the object limit of " + limits.objectBytes());
    }
  }

  /** Calls a listener, whose failure is its own. */
  void call(ObjectListener listener, Object about, Call call) {
    try {
      call.on(listener);
    } catch (IOException | RuntimeException | LinkageError | AssertionError e) {
      findings.report(FluteFinding.LISTENER, about.toString(), "a listener failed: " + e);
    }
  }

  private Coding checked(Coding coding) throws Refusal {
    Layout layout = coding.layout();
    checkLength(layout.transferLength());
    storage.checkFits(layout.transferLength());
    if (layout.symbols() > MOST_SYMBOLS) {
      throw Refusal.limit(
          "its " + layout.symbols() + " symbols are past the limit of " + MOST_SYMBOLS);
    }
    return coding;
  }

  private FecScheme scheme(int encodingId) throws Refusal {
    Optional<FecScheme> scheme = schemes.apply(encodingId);
    if (!scheme.isPresent()) {
      throw new Refusal(
          FluteFinding.FEC_UNKNOWN,
          Loss.REFUSED,
          "FEC Encoding ID "
              + encodingId
              + " ("
              + registeredName(encodingId)
              + ") is not supported");
    }
    return scheme.get();
  }

  private static Refusal unusable(FecScheme scheme, FecException cause) {
    return new Refusal(
        FluteFinding.FEC_PARAMETERS,
        Loss.REFUSED,
        "FEC Encoding ID "
            + scheme.encodingId()
            + " ("
            + scheme.name()
            + "): "
            + cause.getMessage());
  }

  private static String registeredName(int encodingId) {
    switch (encodingId) {
      case 1:
        return "Raptor";
      case 2:
        return "Reed-Solomon over GF(2^m)";
      case 3:
        return "LDPC-Staircase";
      case 4:
        return "LDPC-Triangle";
      case 5:
        return "Reed-Solomon over GF(2^8)";
      case 6:
        return "RaptorQ";
      case 128:
        return "Small Block, Large Block and Expandable";
      case 129:
        return "Small Block Systematic";
      case 130:
        return "Compact FEC";
      default:
        return "no known scheme";
    }
  }

  /** One call of a listener. */
  interface Call {
    void on(ObjectListener listener) throws IOException;
  }
}
