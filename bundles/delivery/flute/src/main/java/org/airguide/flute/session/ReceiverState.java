package org.airguide.flute.session;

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
import org.airguide.base.xml.XmlReader;
import org.airguide.fec.Coding;
import org.airguide.fec.FecException;
import org.airguide.fec.FecScheme;
import org.airguide.fec.Layout;
import org.airguide.flute.Limits;
import org.airguide.flute.Spool;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.ObjectDelivery;
import org.airguide.flute.object.ObjectVerifier;
import org.airguide.flute.object.RefusedException;
import org.airguide.flute.object.ScratchBuffer;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.SpoolCheckpoints;
import org.jspecify.annotations.Nullable;

/** What all sessions of one receiver share. {@link #lock} guards it and all that it leads to. */
public final class ReceiverState {
  /** The time of day while it is unknown, at which nothing has expired. */
  public static final long UNKNOWN = Long.MIN_VALUE;

  private static final long MOST_SYMBOLS = 1 << 26;

  public final Object lock = new Object();
  public final Limits limits;
  public final Findings findings;
  public final ObjectStorage storage;
  public final WorkerQueue queue;
  public final SpoolCheckpoints checkpoints;
  public final RecordLimiter limiter;
  public final XmlReader xml = new XmlReader();
  public final SignalReporter reporter = new SignalReporter(this);

  /** For the worker alone. */
  public final byte[] chunk = new byte[ObjectStorage.CHUNK];

  public final ScratchBuffer receivedStripe = new ScratchBuffer();
  public final ScratchBuffer recoveredStripe = new ScratchBuffer();
  public final ObjectVerifier verifier;

  /** For comparing symbols, under the lock. */
  public final ScratchBuffer symbol = new ScratchBuffer();

  public final CRC32 crc = new CRC32();

  /** Replaced whole, and read without the lock. */
  public volatile List<SessionSubscription> subscriptions = Collections.emptyList();

  /** Replaced whole, as the interests are. */
  public volatile List<RouteChannel> channels = Collections.emptyList();

  /** The sessions that have file repair. */
  public final List<Session> repairable = new CopyOnWriteArrayList<>();

  /** Whether objects are delivered with their encoding and wrapping. */
  public boolean asSent;

  public long epochSecond = UNKNOWN;
  public long elapsedMillis;

  public LongSupplier roundClock = () -> elapsedMillis;

  /** Whether a packet is being handled on a thread that could digest an object afterwards. */
  public boolean hasSpareThread;

  public @Nullable ObjectDelivery toDigest;

  private final IntFunction<Optional<FecScheme>> schemes;

  public ReceiverState(
      Limits limits,
      Findings findings,
      @Nullable Spool spool,
      @Nullable Executor worker,
      IntFunction<Optional<FecScheme>> schemes) {
    this.limits = limits;
    this.findings = findings;
    this.schemes = schemes;
    this.storage = new ObjectStorage(limits, spool, findings);
    this.queue = new WorkerQueue(lock, worker);
    this.verifier = new ObjectVerifier(limits, findings, chunk);
    this.limiter = new RecordLimiter(limits);
    this.checkpoints = new SpoolCheckpoints(spool, storage, queue, findings, lock);
  }

  /** Gives memory that is not in use back to the heap. */
  public void trim() {
    storage.trim();
    receivedStripe.drop();
    recoveredStripe.drop();
  }

  /** Reads the coding in the content of EXT_FTI. */
  public Coding coding(int encodingId, byte[] oti) throws RefusedException {
    FecScheme scheme = scheme(encodingId);
    try {
      return checked(scheme.read(oti));
    } catch (FecException e) {
      throw unusable(scheme, e);
    }
  }

  /** Reads the coding in a description, or gives null if it lacks the parameters. */
  public @Nullable Coding coding(int encodingId, FileDescription description, long length)
      throws RefusedException {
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

  public void checkLength(long length) throws RefusedException {
    if (length > limits.objectBytes()) {
      throw RefusedException.limit(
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

  private Coding checked(Coding coding) throws RefusedException {
    Layout layout = coding.layout();
    checkLength(layout.transferLength());
    storage.checkFits(layout.transferLength());
    if (layout.symbols() > MOST_SYMBOLS) {
      throw RefusedException.limit(
          "its " + layout.symbols() + " symbols are past the limit of " + MOST_SYMBOLS);
    }
    return coding;
  }

  private FecScheme scheme(int encodingId) throws RefusedException {
    Optional<FecScheme> scheme = schemes.apply(encodingId);
    if (!scheme.isPresent()) {
      throw new RefusedException(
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

  private static RefusedException unusable(FecScheme scheme, FecException cause) {
    return new RefusedException(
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
  public interface Call {
    void on(ObjectListener listener) throws IOException;
  }

  /** Refuses a file whose encoding is unknown, or that is past a limit. */
  public void checkReceivable(FileDescription file) throws RefusedException {
    ObjectVerifier.checkEncoding(file);
    checkLength(Math.max(file.transferLength(), file.contentLength));
    storage.checkFits(file.encoding() == null ? file.transferLength() : 0);
  }
}
