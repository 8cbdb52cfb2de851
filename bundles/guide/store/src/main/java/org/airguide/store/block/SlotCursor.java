package org.airguide.store.block;

import java.util.ArrayList;
import java.util.List;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.part.FieldReader;
import org.jspecify.annotations.Nullable;

/** Steps through the slots of one record, and makes no text that is not asked for. */
public final class SlotCursor {
  /** The range of its slots. With none, the first is above the last. */
  public final long firstStart;

  public final long lastStop;

  public long start;
  public long stop;
  public boolean isRepeat;

  private final FragmentBlock block;
  private final int place;
  private final FieldReader in;
  private int left;
  private @Nullable List<String> references;
  private String id = "";
  private String service = "";
  private long serviceHash;
  private @Nullable String content;
  private int contentAt;
  private long time;

  SlotCursor(FragmentBlock block, int place, FieldReader in) {
    this.block = block;
    this.place = place;
    this.in = in;
    left = in.count();
    firstStart = left == 0 ? Long.MAX_VALUE : in.signed();
    lastStop = left == 0 ? Long.MIN_VALUE : firstStart + in.signed();
    time = firstStart;
  }

  public boolean isEmpty() {
    return firstStart == Long.MAX_VALUE;
  }

  /** The ids that the record names, apart from those in its slots. */
  public List<String> references() {
    if (references == null) {
      int count = in.count();
      references = new ArrayList<>(count);
      id = count > 0 || left > 0 ? block.id(place) : "";
      for (int i = 0; i < count; i++) {
        references.add(in.id(id));
      }
      service = count == 0 ? id : references.get(0);
      serviceHash = KeyHash.of(service);
      content = id;
    }
    return references;
  }

  public boolean next() {
    if (left == 0) {
      return false;
    }
    references();
    left--;
    int flags = in.u8();
    if ((flags & FragmentIndex.NEW_SERVICE) != 0) {
      service = in.id(id);
      serviceHash = KeyHash.of(service);
    }
    if ((flags & FragmentIndex.NEW_CONTENT) != 0) {
      content = null;
      contentAt = in.position();
      in.skipId();
    }
    start = time + ((flags & FragmentIndex.GAP) != 0 ? in.signed() : 0);
    isRepeat = (flags & FragmentIndex.REPEAT) != 0;
    boolean open = (flags & FragmentIndex.NO_STOP) != 0;
    stop = open ? ProgrammeSlot.OPEN : start + in.signed();
    time = open ? start : stop;
    return true;
  }

  public String serviceId() {
    return service;
  }

  public long serviceHash() {
    return serviceHash;
  }

  public String contentId() {
    if (content == null) {
      content = block.readerAt(contentAt).id(id);
    }
    return content;
  }
}
