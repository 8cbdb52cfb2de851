package org.airguide.soak;

import static org.airguide.soak.FuzzTargets.FINDINGS;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.airguide.analyser.Analysis;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideFormat;
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signalling.GuideFinder;
import org.airguide.atsc3.signalling.PhysicalLayerTime;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.mbms.AnnouncedFormat;
import org.airguide.mbms.MbmsBearer;
import org.airguide.mbms.ServiceDirectory;

/**
 * A whole receiver with every discovery and the analyser, which a fuzz target plays a signal to.
 */
final class FuzzedReceiver {
  private FuzzedReceiver() {}

  interface Signal {
    void play(TimedDatagramSink sink) throws IOException;
  }

  static void receive(Signal signal) throws IOException {
    try (SoakReceiver receiver = new SoakReceiver(null, FINDINGS);
        GuideFinder atsc =
            new GuideFinder(
                receiver.receiver,
                receiver.clocks,
                FINDINGS,
                () -> "fuzz",
                new PhysicalLayerTime(time -> {}, FINDINGS),
                new SignaturePolicy(
                    Atsc3Bearer.DECLARED.read(Map.of(), FINDINGS), receiver.clocks, FINDINGS));
        ServiceDirectory mbms =
            new ServiceDirectory(
                receiver.receiver,
                receiver.clocks,
                FINDINGS,
                MbmsBearer.announcement(MbmsBearer.DECLARED.read(Map.of(), FINDINGS)))) {
      Analysis analysis = new Analysis(receiver.clocks);
      receiver.receiver.addSignalListener(analysis.monitor());
      receiver.offer(GuideAudit.class, analysis.audit());
      receiver.offer(Discovery.class, atsc);
      receiver.offer(Discovery.class, mbms);
      receiver.offer(GuideFormat.class, new AnnouncedFormat(mbms));
      receiver.receiver.addFormat(
          new RecordingFormat() {
            @Override
            public boolean recognises(byte[] head) {
              return true;
            }

            @Override
            public void replay(InputStream in, String name, TimedDatagramSink sink)
                throws IOException {
              signal.play(sink);
            }
          });
      receiver.settle();
      receiver.receiver.replay(new ByteArrayInputStream(new byte[1]), "input");
      receiver.guide().askAt(RollingHeadEnd.START, ValueExplorer::askEverything);
    }
  }
}
