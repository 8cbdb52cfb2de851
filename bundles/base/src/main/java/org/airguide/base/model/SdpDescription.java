package org.airguide.base.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/** An SDP, as a fragment of its own or within an Access, whose key it then has. */
public final class SdpDescription extends RecordFragment implements SessionDescription {
  private final Sdp sdp;

  private SdpDescription(FragmentRecord record, String text, Sdp sdp) {
    super(record, new LenientElement(XmlElement.of("", "SDP").withText(text)));
    this.sdp = sdp;
  }

  public static SdpDescription of(FragmentRecord record, String text) throws MalformedException {
    return new SdpDescription(record, text, Sdp.parse(text));
  }

  /** The streams of a description that is no fragment. */
  public static List<MediaStream> streamsOf(String text) throws MalformedException {
    return streamsOf(Sdp.parse(text));
  }

  private static List<MediaStream> streamsOf(Sdp sdp) {
    return sdp.media().stream()
        .map(media -> new SdpStream(sdp.session(), media))
        .collect(Collectors.toList());
  }

  @Override
  public Type type() {
    return Type.SDP;
  }

  @Override
  public String text() {
    return element().text();
  }

  @Override
  public List<MediaStream> streams() {
    return streamsOf(sdp);
  }

  @Override
  public List<Span> times() {
    List<Span> times = new ArrayList<>();
    for (String line : sdp.session().values('t')) {
      String[] ends = (line + " 0").split("\\s+", -1);
      times.add(new Span(time(ends[0]), time(ends[1])));
    }
    return times;
  }

  // SDP's times are NTP seconds that go on past 2036 without wrapping (RFC 4566 5.9).
  private static @Nullable Instant time(String text) {
    return XmlValues.time(XmlValues.unsigned(text).orElse(0) & 0xFFFFFFFFL).orElse(null);
  }
}
