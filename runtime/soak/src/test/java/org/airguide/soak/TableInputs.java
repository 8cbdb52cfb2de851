package org.airguide.soak;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.MpegCrc;
import org.airguide.base.si.Section;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.dvbh.ts.StreamErrorCounts;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.testkit.TestReceiver;

/**
 * Sections of DVB SI and PSIP for the fuzzer, each after its PID, and a receiver that hears them.
 */
final class TableInputs {
  private static final int PACKET = 188;

  private TableInputs() {}

  /** The first of each table in the real streams, and an ETT and a CVCT, which those lack. */
  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : List.of("france-2019", "france-2026", "uk-one-huffman-title", "us-2019")) {
      ByteWriter out = new ByteWriter();
      Map<Integer, Integer> counts = new HashMap<>();
      StreamErrorCounts errors = new StreamErrorCounts();
      Demultiplexer.Sections first =
          (pid, bytes, length) -> {
            if (counts.merge(pid << 8 | bytes[0] & 0xFF, 1, Integer::sum) <= 2) {
              out.u16(pid).bytes(bytes, 0, length);
            }
          };
      byte[] stream = Files.readAllBytes(TestEnvironment.shared("data/si/" + name + ".ts"));
      PacketSync sync = new PacketSync(new Demultiplexer(first, errors), errors);
      sync.push(stream, stream.length);
      sync.finish();
      out.u16(0x1E00)
          .bytes(Section.write(0xCC, 0, 0, 0, 0, Hex.bytes("00 0003009e 01656e67 010000 02 4869")));
      out.u16(0x1FFB)
          .bytes(
              Section.write(
                  0xC9,
                  1,
                  0,
                  0,
                  0,
                  Hex.bytes(
                      "00 01 0041"
                          + "00".repeat(12)
                          + "ffc405 03 00000000 0001 0003 0002 0003 fc00 fc00")));
      seeds.add(out.toByteArray());
    }
    return seeds;
  }

  /** Each section gets its CRC mended, and they are sent twice. */
  static void receive(byte[] input) throws IOException {
    ByteWriter stream = new ByteWriter();
    int[] counters = new int[0x2000];
    for (int round = 0; round < 2; round++) {
      for (ByteReader in = new ByteReader(input); in.remaining() > 5; ) {
        int pid = in.u16() & 0x1FFF;
        int head = in.u24();
        byte[] section =
            new ByteWriter()
                .u24(head)
                .bytes(in.bytes(Math.min(head & 0xFFF, in.remaining())))
                .toByteArray();
        if (section.length > 8) {
          ByteBuffer.wrap(section)
              .putInt(section.length - 4, MpegCrc.of(section, section.length - 4));
        }
        byte[] payload = new ByteWriter().u8(0).bytes(section).toByteArray();
        for (int at = 0; at < payload.length; at += PACKET - 4) {
          byte[] rest = Arrays.copyOfRange(payload, at, at + PACKET - 4);
          Arrays.fill(rest, Math.min(rest.length, payload.length - at), rest.length, (byte) 0xFF);
          stream
              .u8(0x47)
              .u16((at == 0 ? 0x4000 : 0) | pid)
              .u8(0x10 | counters[pid]++ & 15)
              .bytes(rest);
        }
      }
    }
    TestReceiver receiver = new TestReceiver(null, FuzzTargets.FINDINGS);
    receiver.parts.add(TestReceiver.Part.PORTS);
    try (receiver) {
      receiver.start().receiver.replay(new ByteArrayInputStream(stream.toByteArray()), "input");
      receiver.guide().askAt(Instant.parse("2019-01-22T12:51:10Z"), ValueExplorer::askEverything);
      for (RecordingFormat format : receiver.components.all(RecordingFormat.class)) {
        if (format instanceof TransportStreamFormat streams) {
          streams.describe(
              new ByteArrayInputStream(stream.toByteArray()), "input", FuzzTargets.OUTLINE);
        }
      }
    }
  }
}
