package org.airguide.bcmcs.hdlc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.FramedFormat;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads recordings of a modem's HDLC-like bytes. */
@Component(service = RecordingFormat.class)
public final class HdlcFormat extends FramedFormat {
  /**
   * A flag, PPP's optional fields and the start of UDP in IPv4, with control characters escaped or
   * not.
   */
  private static final Pattern START =
      Pattern.compile("(?s)~(\\xFF(\\x03|\\}#))?((\\x00|\\} )?!)?E(\\x00|\\} ).{7,13}(\\x11|\\}1)");

  @Activate
  public HdlcFormat(@Reference Findings findings) {
    super("HDLC", findings);
  }

  @Override
  public boolean recognises(byte[] head) {
    return head.length > 0 && head[0] == Hdlc.FLAG && resembles(head);
  }

  /** It has a sound frame, or else the start of a long one. */
  @Override
  public boolean resembles(byte[] head) {
    AtomicBoolean found = new AtomicBoolean();
    new HdlcStream((code, where, detail) -> {}, "", packet -> found.set(true))
        .push(ByteBuffer.wrap(head));
    return found.get() || START.matcher(new String(head, ISO_8859_1)).find();
  }

  @Override
  public Deframer deframer(Findings damage, String name, Consumer<ByteBuffer> packets) {
    return new HdlcStream(damage, name, packets);
  }
}
