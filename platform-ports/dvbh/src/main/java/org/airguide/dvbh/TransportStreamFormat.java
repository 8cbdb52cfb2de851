package org.airguide.dvbh;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.api.inspect.TreeSink;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.ip.IpReader;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.si.MpegCrc;
import org.airguide.base.si.Section;
import org.airguide.dvbh.ts.PacketSync;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Reads recorded transport streams, and files of bare sections. */
@Component(configurationPid = "org.airguide.dvbh", service = RecordingFormat.class)
public final class TransportStreamFormat implements LinkFraming {
  /** A capture of television over UDP is full of packets too, so its first bytes rule it out. */
  private static final List<Integer> CAPTURES =
      Arrays.asList(0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34, 0x0A0D0D0A);

  private final Findings findings;
  private final PlatformChoice choice;
  private final SectionFormats formats = new SectionFormats();

  @Activate
  public TransportStreamFormat(@Reference Findings findings, Map<String, Object> settings) {
    this.findings = findings;
    this.choice =
        new PlatformChoice(
            DvbBearer.DECLARED.read(settings, SettingValues.SILENT).text("platform"));
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(SectionFormat format) {
    formats.add(format);
  }

  public void removeFormat(SectionFormat format) {
    formats.remove(format);
  }

  @Override
  public boolean recognises(byte[] head) {
    return isStream(head) || isSections(head);
  }

  @Override
  public void replay(InputStream in, String name, TimedDatagramSink sink) throws IOException {
    IpReader ip = new IpReader(findings, name, sink);
    RecordedStream stream = new RecordedStream(name, choice, formats, ip::read, sink::advanceTo);
    read(in, stream);
    stream.report(findings);
    ip.finish();
  }

  @Override
  public void unwrap(InputStream in, String name, PacketSink sink) throws IOException {
    RecordedStream stream =
        new RecordedStream(name, choice, new SectionFormats(), sink, micros -> {});
    read(in, stream);
    stream.report(findings);
  }

  @Override
  public void describe(InputStream in, String name, TreeSink out) throws IOException {
    SectionInspection inspection = new SectionInspection(choice, formats, out, name);
    try {
      read(in, inspection);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
    inspection.finish();
  }

  private void read(InputStream source, RecordedStream stream) throws IOException {
    BufferedInputStream in = new BufferedInputStream(source);
    if (!isSections(BoundedStreams.peek(in, HEAD_LENGTH))) {
      stream.read(in, findings);
    } else {
      stream.readSections(in, findings);
    }
  }

  private static boolean isStream(byte[] head) {
    int magic = head.length < 4 ? 0 : ByteBuffer.wrap(head).getInt();
    return !CAPTURES.contains(magic)
        && !CAPTURES.contains(Integer.reverseBytes(magic))
        && PacketSync.recognises(head);
  }

  /**
   * The first section has its CRC right or, if it is longer than the head, is a table that may be
   * so long.
   */
  private static boolean isSections(byte[] head) {
    if (head.length < Section.OVERHEAD || head[1] >= 0) {
      return false;
    }
    int length = 3 + (ByteBuffer.wrap(head).getShort(1) & 0xFFF);
    boolean mayBeLong = head[0] == Section.MPE || (head[0] >= Section.INT && head[0] < Section.TDT);
    return length <= head.length
        ? MpegCrc.of(head, length) == 0
        : mayBeLong
            && head.length == HEAD_LENGTH
            && (head[1] & 0x30) == 0x30
            && (head[5] & 0xC1) == 0xC1;
  }
}
