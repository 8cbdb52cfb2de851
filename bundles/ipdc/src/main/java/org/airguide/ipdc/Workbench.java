package org.airguide.ipdc;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.host.Location;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.airguide.ipdc.container.InitMessage;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.xml.XmlReader;

/** What the parts of one reception share. It is for the receiver's worker. */
final class Workbench {
  /** Starts the name of every list that this format keeps in the store. */
  static final String CARRIER = "ipdc ";

  /** A step that may fail as the store does. */
  interface Step {
    void run() throws IOException;
  }

  final Receiver receiver;
  final Intake intake;
  final Interest interest;
  final ReceiverClock clock;
  final Optional<HttpClient> client;
  final IpdcSettings settings;
  final Findings findings;
  final Rounds rounds;
  final XmlReader xml = new XmlReader();
  final LooseFiles files = new LooseFiles();

  Location location = Location.UNKNOWN;

  /** Takes stock after an answer from a server. */
  Step answered = () -> {};

  /** Hears the objects that are asked for again. */
  ObjectListener listener = object -> {};

  Workbench(
      Receiver receiver,
      Intake intake,
      Interest interest,
      ReceiverClock clock,
      Optional<HttpClient> client,
      IpdcSettings settings,
      Findings findings) {
    this.receiver = receiver;
    this.rounds = new Rounds((session, toi) -> receiver.askAgain(session, toi, listener));
    this.intake = intake;
    this.interest = interest;
    this.clock = clock;
    this.client = client;
    this.settings = settings;
    this.findings = findings;
  }

  /** The mark of each list of an origin, by carrier and then by id. */
  Map<String, Map<String, Long>> marks(String origin) throws IOException {
    Map<String, Map<String, Long>> marks = new HashMap<>();
    intake.atomically(changes -> marks.putAll(changes.marks(origin)));
    return marks;
  }

  /**
   * Whether servers may be asked for a guide, which those named in a recording are only on request.
   */
  boolean mayAsk(boolean live) {
    return client.isPresent()
        && (client.get().followsRecordings() || (live && !clock.followsRecording()));
  }

  void reportRestart(Listed container) {
    findings.report(
        IpdcFinding.RESTART,
        container.carrier,
        "an older file table is taken, since the newer one has left the air");
  }

  void refuse(InitMessage init, String where) {
    findings.report(
        IpdcFinding.ENCODING,
        where,
        "its fragments are encoded as "
            + init.encodingName()
            + (init.encoding == InitMessage.BIM ? " (0xF1, ISO/IEC 15938-1)" : "")
            + ", which is not supported");
  }
}
