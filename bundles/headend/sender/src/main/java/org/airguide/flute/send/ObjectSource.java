package org.airguide.flute.send;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;

/** The bytes of an object as they are sent. */
interface ObjectSource {
  long length();

  /** Reads exactly {@code length} bytes. */
  void read(long position, byte[] into, int offset, int length) throws IOException;

  static ObjectSource of(byte[] bytes) {
    return new ObjectSource() {
      @Override
      public long length() {
        return bytes.length;
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) {
        System.arraycopy(bytes, (int) position, into, offset, length);
      }
    };
  }

  static ObjectSource of(SeekableByteChannel channel) throws IOException {
    long size = channel.size();
    return new ObjectSource() {
      @Override
      public long length() {
        return size;
      }

      @Override
      public void read(long position, byte[] into, int offset, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
        channel.position(position);
        while (buffer.hasRemaining()) {
          if (channel.read(buffer) < 0) {
            throw new EOFException("a file of " + size + " bytes has shrunk while being sent");
          }
        }
      }
    };
  }
}
