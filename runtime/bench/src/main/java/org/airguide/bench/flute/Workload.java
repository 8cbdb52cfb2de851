package org.airguide.bench.flute;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import org.airguide.api.bearer.Flow;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;

/** A session of TSI 1 that sends random files once, with Compact No-Code and Content-MD5. */
enum Workload {
  LARGE("1 x 200 MB", 1, 200_000_000, 8),
  SMALL("2,000 x 4 KiB", 2000, 4096, 400);

  static final Flow FLOW = Flow.parse("udp://127.0.0.1@239.0.0.1:4000");

  final String label;
  final int files;
  final int length;

  /** How often one process receives it. The first time is cold, and the last half are warm. */
  final int runs;

  Workload(String label, int files, int length, int runs) {
    this.label = label;
    this.files = files;
    this.length = length;
    this.runs = runs;
  }

  /** Writes each datagram after its length in two big-endian bytes. */
  void write(Path file) throws IOException {
    FluteSender sender = sender(FluteSender.builder(1), files, length);
    Instant now = Instant.now();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      while (sender.next(now)) {
        byte[] datagram = copy(sender.datagram());
        out.writeShort(datagram.length);
        out.write(datagram);
      }
    }
  }

  static FluteSender sender(FluteSender.Builder settings, int files, int length) {
    FluteSender sender = settings.tableInterval(Integer.MAX_VALUE).build();
    Random random = new Random(1);
    for (int i = 0; i < files; i++) {
      byte[] content = new byte[length];
      random.nextBytes(content);
      sender.add(OutgoingFile.of(i + ".bin", content).withType("application/octet-stream"));
    }
    return sender;
  }

  static byte[] copy(ByteBuffer datagram) {
    byte[] bytes = new byte[datagram.remaining()];
    datagram.get(bytes);
    return bytes;
  }
}
