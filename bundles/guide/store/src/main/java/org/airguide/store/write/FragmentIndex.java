package org.airguide.store.write;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.base.io.DataFields;
import org.airguide.store.FragmentKind;
import org.airguide.store.SearchText;
import org.airguide.store.read.ProgrammeSlot;

/** All that the store takes from a decoded fragment, so that the tree need not wait for it. */
public final class FragmentIndex {
  final FragmentKind kind;

  /** The id of the service that it is, or is the schedule of. It is empty for any other kind. */
  final String service;

  /** The text of a content that a search finds. */
  final String words;

  final List<String> references;
  final List<ProgrammeSlot> slots;

  private FragmentIndex(
      FragmentKind kind,
      String service,
      String words,
      List<String> references,
      List<ProgrammeSlot> slots) {
    this.kind = kind;
    this.service = service;
    this.words = words;
    this.references = references;
    this.slots = slots;
  }

  public static FragmentIndex of(Fragment fragment) {
    return new FragmentIndex(
        FragmentKind.of(fragment.getClass()),
        fragment instanceof Service
            ? fragment.key().id()
            : fragment instanceof Schedule ? ((Schedule) fragment).serviceId() : "",
        fragment instanceof Content ? SearchText.of((Content) fragment) : "",
        new ArrayList<>(fragment.references()),
        ProgrammeSlot.of(fragment));
  }

  /** Writes it for {@link #read} in the same process. The form is not stored. */
  public void write(DataOutput out) throws IOException {
    out.write(kind.code);
    DataFields.writeText(out, service);
    DataFields.writeText(out, words);
    out.writeInt(references.size());
    for (String reference : references) {
      DataFields.writeText(out, reference);
    }
    out.writeInt(slots.size());
    for (ProgrammeSlot slot : slots) {
      // A schedule's slots are on its service, and a content's are of itself.
      DataFields.writeText(
          out, kind == FragmentKind.SCHEDULE ? slot.contentId() : slot.service().id());
      out.writeLong(slot.start());
      out.writeLong(slot.stop());
    }
  }

  public static FragmentIndex read(DataInput in, Key key) throws IOException {
    FragmentKind kind = FragmentKind.of(in.readByte());
    String service = DataFields.readText(in);
    String words = DataFields.readText(in);
    List<String> references = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      references.add(DataFields.readText(in));
    }
    List<ProgrammeSlot> slots = new ArrayList<>();
    String last = "";
    for (int left = in.readInt(); left > 0; left--) {
      String id = DataFields.readText(in);
      // The repeats of one programme share its id.
      last = id.equals(last) ? last : id;
      slots.add(
          kind == FragmentKind.SCHEDULE
              ? new ProgrammeSlot(
                  key.sibling(service), in.readLong(), in.readLong(), last, key.id())
              : new ProgrammeSlot(key.sibling(last), in.readLong(), in.readLong(), key.id(), null));
    }
    return new FragmentIndex(kind, service, words, references, slots);
  }
}
