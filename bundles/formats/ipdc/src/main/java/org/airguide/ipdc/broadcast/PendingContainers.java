package org.airguide.ipdc.broadcast;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimePart;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;

/** Containers that wait in the store for their bootstrap or their init container. */
public final class PendingContainers {
  private static final int MAX_BYTES = 2 << 20;
  private static final int MAX_CONTAINERS = 8192;
  private static final long MAX_TOTAL = 128L << 20;

  /** Takes a container back. */
  public interface Taker {
    void take(ListedContainer listed, MimePart.Source bytes) throws IOException;
  }

  private final IpdcContext context;
  private final Map<String, Waiting> waiting = new LinkedHashMap<>();
  private long total;

  public PendingContainers(IpdcContext context) {
    this.context = context;
  }

  /** Holds a container in place of its last version. Past a limit, the carousel must repeat it. */
  public void hold(ListedContainer listed, MimePart.Source source) throws IOException {
    String key = listed.carrier + " " + listed.id;
    remove(key);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (InputStream in = Compression.gunzipIfNeeded(source.open());
        OutputStream out = new GZIPOutputStream(packed)) {
      InputStream limited =
          BoundedStreams.limited(in, context.settings.maxObject, "a guide object");
      byte[] chunk = new byte[8192];
      for (int read = limited.read(chunk);
          read >= 0 && packed.size() <= MAX_BYTES;
          read = limited.read(chunk)) {
        out.write(chunk, 0, read);
      }
    } catch (MalformedException e) {
      context.findings.report(
          IpdcFinding.CONTAINER, listed.address.toString(), "left out: " + e.getMessage());
      return;
    }
    if (packed.size() > MAX_BYTES
        || waiting.size() >= MAX_CONTAINERS
        || total + packed.size() > MAX_TOTAL) {
      context.findings.report(
          IpdcFinding.LIMIT,
          listed.address.toString(),
          "it came before its init container, and is past the limit of "
              + MAX_BYTES
              + " bytes each, "
              + MAX_TOTAL
              + " in all or "
              + MAX_CONTAINERS
              + " containers that may wait");
      return;
    }
    waiting.put(key, new Waiting(listed, context.sink.defer(packed.toByteArray()), packed.size()));
    total += packed.size();
  }

  public List<ListedContainer> all() {
    return waiting.values().stream().map(one -> one.listed).collect(Collectors.toList());
  }

  /** Gives up the containers that a test picks, and tells whether there were any. */
  public boolean release(Predicate<ListedContainer> test, Taker taker) throws IOException {
    boolean any = false;
    for (ListedContainer listed : all()) {
      if (test.test(listed)) {
        any = true;
        for (byte[] bytes : remove(listed.carrier + " " + listed.id)) {
          taker.take(listed, () -> new ByteArrayInputStream(bytes));
        }
      }
    }
    return any;
  }

  private List<byte[]> remove(String key) throws IOException {
    List<byte[]> bytes = new ArrayList<>();
    Waiting one = waiting.remove(key);
    if (one != null) {
      total -= one.size;
      context.sink.takeDeferred(one.ticket).ifPresent(bytes::add);
    }
    return bytes;
  }

  private static final class Waiting {
    final ListedContainer listed;
    final long ticket;
    final int size;

    Waiting(ListedContainer listed, long ticket, int size) {
      this.listed = listed;
      this.ticket = ticket;
      this.size = size;
    }
  }
}
