package org.airguide.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.ZipException;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.MalformedException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Replays pcap and pcapng. */
@Component
public final class CaptureFormat implements RecordingFormat {
  private final Findings findings;

  @Activate
  public CaptureFormat(@Reference Findings findings) {
    this.findings = findings;
  }

  @Override
  public boolean recognises(byte[] head) {
    return head.length >= 4 && isCapture(ByteBuffer.wrap(head).getInt());
  }

  @Override
  public void replay(InputStream stream, String name, TimedDatagramSink sink) throws IOException {
    SlidingBuffer in = new SlidingBuffer(stream);
    FrameDecoder frames = new FrameDecoder(findings, name, sink);
    try {
      in.require(4);
      if (!isCapture(in.s32(0))) {
        throw new MalformedException("it is neither pcap nor pcapng");
      }
      RecordReader reader =
          in.s32(0) == PcapngReader.SECTION_HEADER
              ? new PcapngReader(in, frames)
              : new PcapReader(in, frames);
      reader.readHeader();
      readRecords(in, reader, frames, name);
      frames.finish();
      reader.finish();
    } catch (EOFException e) {
      throw new MalformedException(name + ": the capture ends within its header", e);
    } catch (MalformedException e) {
      throw new MalformedException(name + ": " + e.getMessage(), e);
    }
  }

  private void readRecords(SlidingBuffer in, RecordReader reader, FrameDecoder frames, String name)
      throws IOException {
    try {
      while (!in.atEnd()) {
        reader.readRecord();
      }
    } catch (EOFException e) {
      findings.report(
          CaptureFinding.CUT_OFF, name, "the capture is cut off after packet " + frames.count());
    } catch (MalformedException | ZipException e) {
      String place = "byte " + in.offset() + ", after packet " + frames.count();
      findings.report(
          CaptureFinding.DAMAGED, name, "stopped reading at " + place + ": " + e.getMessage());
    }
  }

  private static boolean isCapture(int magic) {
    return magic == PcapngReader.SECTION_HEADER || PcapReader.startsWith(magic);
  }
}
