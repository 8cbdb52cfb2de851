package org.airguide.api.bearer;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;

/** Reads one kind of recording. A port registers one as a service. */
@ConsumerType
public interface RecordingFormat {
  /** The most that {@link #recognises} is shown. */
  int HEAD_LENGTH = 2048;

  /** The format that recognises a stream, or else one that it resembles. */
  static Optional<RecordingFormat> choose(List<RecordingFormat> formats, byte[] head) {
    return Stream.concat(
            formats.stream().filter(one -> one.recognises(head)),
            formats.stream().filter(one -> one.resembles(head)))
        .findFirst();
  }

  /** Whether a stream that starts with these bytes, already un-gzipped, is of this kind. */
  boolean recognises(byte[] head);

  /**
   * Whether it may be one that starts in mid-packet. It is asked only if no format recognises it.
   */
  default boolean resembles(byte[] head) {
    return false;
  }

  /**
   * Passes every datagram to the sink, in order, on the calling thread. Damage part-way is a
   * finding, and what came before it stands.
   *
   * @param name the recording's name, for findings
   * @throws IOException if the recording cannot be read at all
   */
  void replay(InputStream in, String name, TimedDatagramSink sink) throws IOException;
}
