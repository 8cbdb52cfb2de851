package org.airguide.store.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.airguide.store.part.Part;
import org.airguide.store.part.PartCache;
import org.jspecify.annotations.Nullable;

/** A row of the table of blocks: where a block's bytes are, and the state of each record. */
public final class BlockRow {
  public final long key;
  public final long origin;
  public final int size;
  public final Part<FragmentBlock> part;

  /** One stands for all. A removed record has none. */
  private @Nullable RecordState[] states;

  public BlockRow(
      long key, long origin, long part, PartCache cache, List<@Nullable RecordState> states) {
    this.key = key;
    this.origin = origin;
    this.size = states.size();
    this.part =
        new Part<>(
            part,
            bytes -> new FragmentBlock(bytes, part, cache, null),
            block -> block.bytes().length);
    boolean alike = Collections.frequency(states, states.get(0)) == size;
    this.states = states.subList(0, alike ? 1 : size).toArray(new RecordState[0]);
  }

  static List<@Nullable RecordState> readStates(byte[] bytes) {
    FieldReader in = new FieldReader(bytes, 0);
    List<@Nullable RecordState> states = new ArrayList<>(FragmentBlock.MAX_FRAGMENTS);
    for (int run = in.u8(); run > 0; run = in.u8()) {
      for (RecordState state = RecordState.read(in); run > 0; run--) {
        states.add(state);
      }
    }
    return states;
  }

  public @Nullable RecordState state(int place) {
    return states[states.length == 1 ? 0 : place];
  }

  public void setState(int place, @Nullable RecordState state) {
    if (states.length < size) {
      RecordState shared = states[0];
      states = new RecordState[size];
      Arrays.fill(states, shared);
    }
    states[place] = state;
  }

  public List<@Nullable RecordState> states() {
    return states.length < size ? Collections.nCopies(size, states[0]) : Arrays.asList(states);
  }

  /** Each run of equal states as its length and the state, and then a zero. */
  public byte[] storedStates() {
    FieldWriter out = new FieldWriter();
    for (int from = 0, to = 1; from < size; to++) {
      if (to == size || !Objects.equals(state(from), state(to))) {
        RecordState.write(state(from), out.u8(to - from));
        from = to;
      }
    }
    return out.u8(0).withChecksum();
  }
}
