package org.airguide.cli.guide;

import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.TimeTexts;

/** The guide for a person: now and next, or a listing where that would be empty or too little. */
final class GuideTable {
  private static final Duration FIRST_HOURS = Duration.ofHours(3);
  private static final int WIDEST = 40;
  private static final Pattern WIDE =
      Pattern.compile(
          "[\\u1100-\\u115F\\u2E80-\\uA4CF\\uAC00-\\uD7A3\\uF900-\\uFAFF\\uFF00-\\uFF60\\x{1F300}-\\x{1FAFF}\\x{20000}-\\x{3FFFD}]");

  private final GuideSelection selection;
  private final TimeTexts clock;
  private final TimeTexts day;
  private final ZoneId zone;

  GuideTable(GuideSelection selection, ZoneId zone) {
    this.selection = selection;
    this.zone = zone;
    clock = new TimeTexts(formatter("HH:mm")::format);
    day = new TimeTexts(formatter("EEE yyyy-MM-dd HH:mm")::format);
  }

  void write(Writer out) throws IOException {
    if (selection.isSearch()) {
      hits(out);
      return;
    } else if (selection.isNarrowed()) {
      listing(false, out);
      return;
    }
    GuideView view = selection.view;
    Instant now = view.time().orElse(Instant.EPOCH);
    List<List<String>> rows = new ArrayList<>();
    rows.add(Arrays.asList("CH", "SERVICE", "NOW", "NEXT"));
    boolean anythingOn = false;
    for (Service service : selection.services) {
      NowNext both = view.nowNext(service.key());
      anythingOn |= both.now().isPresent();
      rows.add(
          Arrays.asList(
              shortened(service.channel().orElse("")),
              shortened(name(service)),
              shortened(brief(both.now(), now)),
              shortened(brief(both.next(), now))));
    }
    DateTimeFormatter full = formatter("EEE yyyy-MM-dd HH:mm zzz");
    if (!anythingOn && view.coverage().isPresent()) {
      out.write("Nothing is on at " + full.format(now) + ". These are the guide's first hours.\n");
      listing(true, out);
    } else {
      out.write(full.format(now) + "\n\n");
      columns(rows, out);
    }
  }

  private void listing(boolean firstHours, Writer out) throws IOException {
    String gap = selection.isNarrowed() ? "" : "\n";
    for (Service service : selection.services) {
      out.write(gap + UntrustedText.forTerminal(heading(service)) + "\n");
      gap = "\n";
      Span span = firstHours ? firstHoursOf(service) : Span.ALWAYS;
      IoConsumer.<Programme>forEach(
          visitor -> selection.view.programmes(service.key(), span, visitor),
          one -> out.write(line("  ", one)));
    }
  }

  private Span firstHoursOf(Service service) {
    List<Instant> first = new ArrayList<>();
    selection.view.programmes(service.key(), Span.ALWAYS, one -> !first.add(one.start()));
    return first.isEmpty() ? Span.ALWAYS : new Span(null, first.get(0).plus(FIRST_HOURS));
  }

  /** In the order of the search, so each line names its service. */
  private void hits(Writer out) throws IOException {
    Map<Key, String> names = new HashMap<>();
    for (Service service : selection.services) {
      names.put(service.key(), shortened(heading(service)));
    }
    int widest = names.values().stream().mapToInt(GuideTable::width).max().orElse(0);
    names.replaceAll((key, name) -> padded(name, widest));
    IoConsumer.<Programme>forEach(
        selection::hits, hit -> out.write(line(names.getOrDefault(hit.service(), ""), hit)));
  }

  private String line(String start, Programme programme) {
    return start
        + day.of(programme.start())
        + "-"
        + clock.of(programme.stop())
        + "  "
        + UntrustedText.forTerminal(title(programme))
        + "\n";
  }

  private DateTimeFormatter formatter(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withZone(zone);
  }

  private String heading(Service service) {
    return service.channel().map(number -> number + "  ").orElse("") + name(service);
  }

  private String brief(Optional<Programme> programme, Instant now) {
    return programme
        .map(
            one ->
                (Duration.between(now, one.start()).abs().toHours() < 20 ? clock : day)
                        .of(one.start())
                    + " "
                    + title(one))
        .orElse("-");
  }

  private String name(Service service) {
    String name = selection.text(service.names());
    return name.isEmpty() ? service.key().id() : name;
  }

  private String title(Programme programme) {
    String title = selection.title(programme);
    return !programme.content().isPresent()
        ? "(not received)"
        : title.isEmpty() ? "(no title)" : title;
  }

  private static void columns(List<List<String>> rows, Writer out) throws IOException {
    int[] widths = new int[rows.get(0).size() - 1];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], width(row.get(i)));
      }
    }
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        out.write(padded(row.get(i), widths[i]));
      }
      out.write(row.get(widths.length) + "\n");
    }
  }

  private static String padded(String cell, int width) {
    return cell + String.join("", Collections.nCopies(width - width(cell) + 2, " "));
  }

  private static String shortened(String text) {
    String cut = UntrustedText.excerpt(UntrustedText.forTerminal(text));
    while (width(cut) > WIDEST) {
      cut = cut.substring(0, cut.offsetByCodePoints(cut.length(), -2)) + "…";
    }
    return cut;
  }

  /** East Asian characters take two columns, and combining marks none. */
  private static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      if (c >= 0x1100 && WIDE.matcher(text).region(i, text.length()).lookingAt()) {
        width += 2;
      } else if (Character.getType(c) != Character.NON_SPACING_MARK) {
        width++;
      }
    }
    return width;
  }
}
