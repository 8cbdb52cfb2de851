package org.airguide.ipdc;

import java.util.Arrays;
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
import org.airguide.base.io.IoRunnable;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.broadcast.ListedContainer;
import org.airguide.ipdc.broadcast.UnclaimedSdpFiles;
import org.airguide.ipdc.container.EsgInitMessage;

/** What the parts of one reception use. It is for the receiver's worker. */
public final class IpdcContext {
  /** Starts the name of every list that this format keeps in the store. */
  public static final String CARRIER = "ipdc ";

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

  /** Takes stock after an answer from a server. */
  public final IoRunnable answered;

  private Location location = Location.UNKNOWN;

  /** Takes the listener that hears the objects which are asked for again. */
  IpdcContext(
      Receiver receiver,
      GuideSink sink,
      GuideFilter filter,
      ReceiverClock clock,
      Optional<HttpClient> client,
      IpdcSettings settings,
      Findings findings,
      ObjectListener listener,
      IoRunnable answered) {
    this.answered = answered;
    this.receiver = receiver;
    this.rounds = new CarouselRounds((session, toi) -> receiver.askAgain(session, toi, listener));
    this.sink = sink;
    this.filter = filter;
    this.clock = clock;
    this.client = client;
    this.settings = settings;
    this.findings = findings;
  }

  public Location location() {
    return location;
  }

  /** Takes where the host is now, and tells whether a guide may be chosen otherwise there. */
  boolean moveTo(Location here) {
    Location before = location;
    location = here;
    // A position alone changes no choice of guide, and changes all the time.
    return Arrays.stream(Location.Code.values())
        .anyMatch(code -> !here.values(code).equals(before.values(code)));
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
