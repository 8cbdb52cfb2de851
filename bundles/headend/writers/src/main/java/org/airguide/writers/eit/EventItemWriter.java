package org.airguide.writers.eit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.base.bytes.ByteWriter;

/** Packs one language's items into the item loops of extended event descriptors. */
final class EventItemWriter {
  /** They leave three quarters of an event to its other texts. */
  private static final int MOST_LOOPS = 4;

  private static final int LOOP_BYTES = 249;

  private final List<ByteWriter> loops = new ArrayList<>();
  private final Consumer<String> omit;

  EventItemWriter(Consumer<String> omit) {
    this.omit = omit;
  }

  /** The short event's text has it too, where a receiver cannot tell it from a summary. */
  void addEpisodeTitle(String title) {
    add("Episode title", title);
  }

  /** Adds what is the same in every language. */
  void addFacts(Content content) {
    content.season().ifPresent(number -> add("Season", Integer.toString(number)));
    content.episode().ifPresent(number -> add("Episode", Integer.toString(number)));
    content.part().ifPresent(number -> add("Part", Integer.toString(number)));
    content.year().ifPresent(year -> add("Year", Integer.toString(year)));
    if (content.flags().contains(Content.Flag.REPEAT)) {
      add("Repeat", "yes");
    }
    for (Credit credit : content.credits()) {
      String role = credit.role().name();
      add(role.charAt(0) + role.substring(1).toLowerCase(Locale.ROOT), credit.name());
    }
    if (content.credits().stream().anyMatch(credit -> !credit.character().isEmpty())) {
      omit.accept("whom an actor plays has no place in an event, and is left out");
    }
  }

  List<ByteWriter> loops() {
    return loops;
  }

  private void add(String label, String value) {
    ByteWriter item = new SiText(label).writeTo(new ByteWriter(), LOOP_BYTES);
    SiText text = new SiText(value);
    text.writeTo(item, LOOP_BYTES - 1 - item.size());
    boolean fits =
        !loops.isEmpty() && loops.get(loops.size() - 1).size() + item.size() <= LOOP_BYTES;
    if (text.remaining() > 0 || (!fits && loops.size() == MOST_LOOPS)) {
      omit.accept("a credit or an episode's title that does not fit among the items is left out");
    } else if (fits) {
      loops.get(loops.size() - 1).bytes(item.toByteArray());
    } else {
      loops.add(item);
    }
  }
}
