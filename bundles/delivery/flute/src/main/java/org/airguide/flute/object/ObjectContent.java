package org.airguide.flute.object;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.base.bytes.Compression;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.SparseBytes;
import org.jspecify.annotations.Nullable;

/** A whole object's bytes, lent to listeners with their encoding undone. */
public final class ObjectContent implements ReceivedObject {
  private final ObjectAddress address;
  private final SparseBytes bytes;
  private final long transferLength;
  private final @Nullable Compression compression;
  private long length;
  private byte @Nullable [] inflated;
  private volatile boolean returned;

  /** Shows pinned bytes. If they are compressed, the caller finds and sets their length. */
  public ObjectContent(
      ObjectAddress address,
      SparseBytes bytes,
      long transferLength,
      @Nullable Compression compression) {
    this.address = address;
    this.bytes = bytes;
    this.transferLength = transferLength;
    this.compression = compression;
    this.length = transferLength;
  }

  @Override
  public ObjectAddress address() {
    return address;
  }

  @Override
  public long length() {
    return length;
  }

  public boolean isCompressed() {
    return compression != null;
  }

  public void setLength(long length) {
    this.length = length;
  }

  @Override
  public InputStream open() throws IOException {
    if (inflated != null && !returned) {
      return new Inflated(inflated, (int) length);
    }
    InputStream raw = new Raw();
    if (compression != null) {
      return compression.inflate(raw);
    }
    return bytes.isSpooled() ? new BufferedInputStream(raw) : raw;
  }

  /** Keeps its inflated bytes, at the start of an array, so that no listener inflates it again. */
  void keepInflated(byte[] whole) {
    inflated = whole;
  }

  /** Ends the loan, since the memory goes to other objects next. */
  public void takeBack() {
    returned = true;
    inflated = null;
  }

  /** Ends the loan, and frees the assembly that it shows. */
  public void release(SymbolAssembly whole) {
    takeBack();
    synchronized (whole.resources.lock) {
      whole.release();
    }
  }

  private void checkLent() throws IOException {
    if (returned) {
      throw new IOException(address + " was lent only until its listener returned");
    }
  }

  private final class Inflated extends FilterInputStream {
    Inflated(byte[] start, int count) {
      super(new ByteArrayInputStream(start, 0, count));
    }

    @Override
    public int read() throws IOException {
      checkLent();
      return in.read();
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      checkLent();
      return in.read(into, offset, most);
    }
  }

  private final class Raw extends InputStream {
    private final byte[] one = new byte[1];
    private long position;

    @Override
    public int read() throws IOException {
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      checkLent();
      int count = (int) Math.min(Math.min(most, ObjectStorage.CHUNK), transferLength - position);
      if (count == 0) {
        return most == 0 ? 0 : -1;
      }
      bytes.read(position, into, offset, count);
      position += count;
      return count;
    }

    @Override
    public long skip(long count) {
      long skipped = Math.max(0, Math.min(count, transferLength - position));
      position += skipped;
      return skipped;
    }

    @Override
    public int available() {
      return (int) Math.min(Integer.MAX_VALUE, transferLength - position);
    }
  }
}
