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
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.text.UntrustedText;

/** The guide for a person: now and next, or a listing where that would be empty or too little. */
final class GuideTable {
  private static final Duration FIRST_HOURS = Duration.ofHours(3);
  private static final int WIDEST = 40;
  private static final Pattern WIDE =
      Pattern.compile(
          "[\\u1100-\\u115F\\u2E80-\\uA4CF\\uAC00-\\uD7A3\\uF900-\\uFAFF\\uFF00-\\uFF60\\x{1F300}-\\x{1FAFF}\\x{20000}-\\x{3FFFD}]");

  private final GuideSelection selection;
  private final DateTimeFormatter clock;
  private final DateTimeFormatter day;
  private final DateTimeFormatter full;

  GuideTable(GuideSelection selection, ZoneId zone) {
    this.selection = selection;
    clock = DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH).withZone(zone);
    day = DateTimeFormatter.ofPattern("EEE yyyy-MM-dd HH:mm", Locale.ENGLISH).withZone(zone);
    full = DateTimeFormatter.ofPattern("EEE yyyy-MM-dd HH:mm zzz", Locale.ENGLISH).withZone(zone);
  }

  void write(Writer out) throws IOException {
    if (selection.isNarrowed()) {
      listing(selection::programmes, out);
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
              service.channel().orElse(""),
              name(service),
              brief(both.now(), now),
              brief(both.next(), now)));
    }
    Optional<Instant> first = anythingOn ? Optional.empty() : view.coverage().flatMap(Span::start);
    if (first.isPresent()) {
      out.write("Nothing is on at " + full.format(now) + ". These are the guide's first hours.\n");
      Span hours = new Span(first.get(), first.get().plus(FIRST_HOURS));
      listing(service -> view.programmes(service.key(), hours), out);
    } else {
      out.write(full.format(now) + "\n\n");
      columns(rows, out);
    }
  }

  private void listing(Function<Service, List<Programme>> programmes, Writer out)
      throws IOException {
    String gap = selection.isNarrowed() ? "" : "\n";
    for (Service service : selection.services) {
      out.write(
          gap
              + UntrustedText.forTerminal(
                  service.channel().map(number -> number + "  ").orElse("") + name(service))
              + "\n");
      gap = "\n";
      for (Programme one : programmes.apply(service)) {
        out.write(
            "  "
                + day.format(one.start())
                + "-"
                + clock.format(one.stop())
                + "  "
                + UntrustedText.forTerminal(title(one))
                + "\n");
      }
    }
  }

  private String brief(Optional<Programme> programme, Instant now) {
    return programme
        .map(
            one ->
                (Duration.between(now, one.start()).abs().toHours() < 20 ? clock : day)
                        .format(one.start())
                    + " "
                    + title(one))
        .orElse("-");
  }

  private String name(Service service) {
    String name = selection.text(service.names());
    return name.isEmpty() ? service.key().id() : name;
  }

  private String title(Programme programme) {
    return programme.content().isPresent() ? selection.title(programme) : "(not received)";
  }

  private static void columns(List<List<String>> rows, Writer out) throws IOException {
    int[] widths = new int[rows.get(0).size() - 1];
    for (List<String> row : rows) {
      row.replaceAll(cell -> shortened(UntrustedText.forTerminal(cell)));
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], width(row.get(i)));
      }
    }
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        out.write(
            row.get(i)
                + String.join("", Collections.nCopies(widths[i] - width(row.get(i)) + 2, " ")));
      }
      out.write(row.get(widths.length) + "\n");
    }
  }

  private static String shortened(String text) {
    String cut = UntrustedText.excerpt(text);
    while (width(cut) > WIDEST) {
      cut = cut.substring(0, cut.offsetByCodePoints(cut.length(), -2)) + "…";
    }
    return cut;
  }

  /** East Asian characters take two columns, and combining marks none. */
  private static int width(String text) {
    String spaced = WIDE.matcher(text).replaceAll("  ").replaceAll("\\p{Mn}", "");
    return spaced.codePointCount(0, spaced.length());
  }
}
