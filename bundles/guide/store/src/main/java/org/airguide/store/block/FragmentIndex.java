package org.airguide.store.block;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.store.FragmentKind;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/**
 * All that the store takes from a decoded fragment, in its stored form, so that the tree need not
 * wait for it.
 *
 * <pre>
 * entry:  length, titles | slot count [, first start, last stop] | references | slots
 * slot:   flags [, service] [, content] [, start less the last stop] [, length]
 * </pre>
 */
public final class FragmentIndex {
  static final int NEW_SERVICE = 1;
  static final int NEW_CONTENT = 2;
  static final int GAP = 4;
  static final int NO_STOP = 8;
  static final int REPEAT = 16;

  static final byte[] NO_SUMMARY = {};

  /** For what is only a version. */
  public static final FragmentIndex NONE =
      of(FragmentKind.OTHER, "", Collections.emptyList(), Collections.emptyList());

  public final FragmentKind kind;

  /** The id of the service that it is, or is the schedule of. It is empty for any other kind. */
  public final String service;

  final byte[] entry;

  /** As {@link StoredContent} reads it. It is empty for any other kind. */
  final byte[] summary;

  /** Whether it is a schedule that is known to have no distribution window. */
  final boolean presentsOnly;

  FragmentIndex(
      FragmentKind kind, String service, byte[] entry, byte[] summary, boolean presentsOnly) {
    this.presentsOnly = presentsOnly;
    this.kind = kind;
    this.service = service;
    this.entry = entry;
    this.summary = summary;
  }

  public static FragmentIndex of(Fragment fragment) {
    String id = fragment.key().id();
    FragmentIndex index =
        new FragmentIndex(
            FragmentKind.of(fragment.getClass()),
            fragment instanceof Service
                ? id
                : fragment instanceof Schedule ? ((Schedule) fragment).serviceId() : "",
            entryOf(id, fragment.references(), ProgrammeSlot.of(fragment)),
            NO_SUMMARY,
            fragment instanceof Schedule && presentsOnly((Schedule) fragment));
    return fragment instanceof Content ? index.withSummaryOf((Content) fragment) : index;
  }

  /** The index of a fragment that cannot be decoded now. A content then has no summary. */
  public static FragmentIndex of(
      FragmentKind kind, String id, Collection<String> references, List<ProgrammeSlot> slots) {
    return new FragmentIndex(kind, "", entryOf(id, references, slots), NO_SUMMARY, false);
  }

  /** This index, which has no summary, with the titles and the summary of its content. */
  public FragmentIndex withSummaryOf(Content content) {
    FieldWriter out = new FieldWriter(512);
    byte[] titles = out.map(content.names().byLanguage()).toByteArray();
    out.reset();
    byte[] titled = out.bytes(titles).raw(entry, 1, entry.length - 1).toByteArray();
    out.reset();
    StoredContent.write(content, out);
    return new FragmentIndex(kind, service, titled, out.toByteArray(), presentsOnly);
  }

  /** When the first programme that it places starts, or else {@link Long#MAX_VALUE}. */
  public long firstStart() {
    FieldReader in = new FieldReader(entry, 0).skip();
    return in.count() == 0 ? Long.MAX_VALUE : in.signed();
  }

  /** Writes it for {@link #read} in the same process. */
  public void write(FieldWriter out) {
    out.u8(kind.code).text(service).bytes(entry).bytes(summary).u8(presentsOnly ? 1 : 0);
  }

  public static FragmentIndex read(FieldReader in) {
    return new FragmentIndex(
        FragmentKind.of(in.u8()), in.text(), in.bytes(), in.bytes(), in.u8() == 1);
  }

  private static boolean presentsOnly(Schedule schedule) {
    for (Schedule.Entry entry : schedule.contents()) {
      if (!entry.distributions().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static byte[] entryOf(
      String id, Collection<String> references, List<ProgrammeSlot> slots) {
    FieldWriter out = new FieldWriter().varint(0);
    long firstStart = Long.MAX_VALUE;
    long lastStop = Long.MIN_VALUE;
    for (ProgrammeSlot slot : slots) {
      firstStart = Math.min(firstStart, slot.start());
      lastStop = Math.max(lastStop, slot.stop());
    }
    out.varint(slots.size());
    if (!slots.isEmpty()) {
      out.signed(firstStart).signed(lastStop - firstStart);
    }
    out.varint(references.size());
    references.forEach(reference -> out.id(reference, id));
    String service = references.isEmpty() ? id : references.iterator().next();
    String content = id;
    long time = firstStart;
    for (ProgrammeSlot slot : slots) {
      int flags =
          (slot.service().id().equals(service) ? 0 : NEW_SERVICE)
              | (slot.contentId().equals(content) ? 0 : NEW_CONTENT)
              | (slot.start() == time ? 0 : GAP)
              | (slot.stop() == ProgrammeSlot.OPEN ? NO_STOP : 0)
              | (slot.isRepeat() ? REPEAT : 0);
      service = slot.service().id();
      content = slot.contentId();
      out.u8(flags);
      if ((flags & NEW_SERVICE) != 0) {
        out.id(service, id);
      }
      if ((flags & NEW_CONTENT) != 0) {
        out.id(content, id);
      }
      if ((flags & GAP) != 0) {
        out.signed(slot.start() - time);
      }
      time = slot.start();
      if ((flags & NO_STOP) == 0) {
        out.signed(slot.stop() - time);
        time = slot.stop();
      }
    }
    return out.toByteArray();
  }
}
