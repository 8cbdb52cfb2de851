package org.airguide.ipdc;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.api.host.Location;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.broadcast.ListedContainer;
import org.airguide.ipdc.broadcast.UnclaimedSdpFiles;
import org.airguide.ipdc.container.EsgInitMessage;

/** What the parts of one reception share. It is for the receiver's worker. */
public final class IpdcContext {
  /** Starts the name of every list that this format keeps in the store. */
  public static final String CARRIER = "ipdc ";

  /** A step that may fail as the store does. */
  public interface Step {
    void run() throws IOException;
  }

  public final Receiver receiver;
  public final GuideSink sink;
  public final GuideFilter filter;
  public final ReceiverClock clock;
  public final Optional<HttpClient> client;
  public final IpdcSettings settings;
  public final Findings findings;
  public final CarouselRounds rounds;
  public final XmlReader xml = new XmlReader();
  public final UnclaimedSdpFiles files = new UnclaimedSdpFiles();

  public Location location = Location.UNKNOWN;

  /** Takes stock after an answer from a server. */
  public Step answered = () -> {};

  /** Hears the objects that are asked for again. */
  ObjectListener listener = object -> {};

  IpdcContext(
      Receiver receiver,
      GuideSink sink,
      GuideFilter filter,
      ReceiverClock clock,
      Optional<HttpClient> client,
      IpdcSettings settings,
      Findings findings) {
    this.receiver = receiver;
    this.rounds = new CarouselRounds((session, toi) -> receiver.askAgain(session, toi, listener));
    this.sink = sink;
    this.filter = filter;
    this.clock = clock;
    this.client = client;
    this.settings = settings;
    this.findings = findings;
  }

  /** The mark of each list of an origin, by carrier and then by id. */
  public Map<String, Map<String, Long>> marks(String origin) throws IOException {
    Map<String, Map<String, Long>> marks = new HashMap<>();
    sink.atomically(transaction -> marks.putAll(transaction.marks(origin)));
    return marks;
  }

  /**
   * Whether servers may be asked for a guide, which those named in a recording are only on request.
   */
  public boolean mayAsk(boolean live) {
    return client.isPresent()
        && (client.get().followsRecordings() || (live && !clock.followsRecording()));
  }

  public void reportRestart(ListedContainer container) {
    findings.report(
        IpdcFinding.RESTART,
        container.carrier,
        "an older file table is taken, since the newer one has left the air");
  }

  public void refuse(EsgInitMessage init, String where) {
    findings.report(
        IpdcFinding.ENCODING,
        where,
        "its fragments are encoded as "
            + init.encodingName()
            + (init.encoding == EsgInitMessage.BIM ? " (0xF1, ISO/IEC 15938-1)" : "")
            + ", which is not supported");
  }
}
