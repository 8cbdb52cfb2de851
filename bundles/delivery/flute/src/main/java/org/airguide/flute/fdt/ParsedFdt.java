package org.airguide.flute.fdt;

import java.io.IOException;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.MimePart;
import org.airguide.flute.Limits;
import org.airguide.flute.packet.ObjectKey;
import org.jspecify.annotations.Nullable;

/**
 * An FDT Instance for listeners. It keeps the files as they were parsed while they fit a budget. A
 * larger table is streamed from its bytes again, since many may wait for the worker.
 */
public final class ParsedFdt implements FdtInstance {
  private static final int BUDGET_BYTES = 256 * 1024;

  private final Session session;
  private final int id;
  private final MimePart.Source source;
  private final boolean route;
  private final Limits limits;
  private @Nullable List<Map.Entry<ObjectKey, FileDescription>> files = new ArrayList<>();
  private int bytes;
  private long expires;
  private boolean full;

  public ParsedFdt(Session session, int id, MimePart.Source source, boolean route, Limits limits) {
    this.session = session;
    this.id = id;
    this.source = source;
    this.route = route;
    this.limits = limits;
  }

  /** Takes the attributes of the root. */
  public void setRoot(Map<String, String> root) {
    expires = Math.max(0, FileDescription.parse(root.getOrDefault(FdtSchema.EXPIRES, "").trim()));
    root.forEach(
        (name, value) ->
            full |= name.equalsIgnoreCase("FullFDT") && value.trim().matches("(?i)true|1"));
  }

  public void add(ObjectKey toi, FileDescription description) {
    if (files != null) {
      files.add(new SimpleEntry<>(toi, description));
      bytes += description.overhead() + 64;
      files = bytes > BUDGET_BYTES ? null : files;
    }
  }

  /** Keeps no file, so that they are streamed if a listener asks. */
  public void forgetFiles() {
    files = null;
  }

  @Override
  public Session session() {
    return session;
  }

  @Override
  public ObjectAddress address() {
    return FileDescription.NONE.address(session, new ObjectKey(0, 0));
  }

  @Override
  public int id() {
    return id;
  }

  @Override
  public long expires() {
    return expires;
  }

  @Override
  public boolean isFull() {
    return full;
  }

  @Override
  public void forEachFile(FileVisitor visitor) throws IOException {
    FdtReader.Visitor each = (toi, description) -> visitor.visit(description.address(session, toi));
    if (files == null) {
      new FdtReader(limits).read(source, route, each);
      return;
    }
    for (Map.Entry<ObjectKey, FileDescription> file : files) {
      each.file(file.getKey(), file.getValue());
    }
  }
}
