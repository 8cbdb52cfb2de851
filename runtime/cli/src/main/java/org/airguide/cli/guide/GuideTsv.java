package org.airguide.cli.guide;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Service;
import org.airguide.base.text.UntrustedText;
import org.airguide.cli.Terminal;

/** Every programme on a line, sorted as strings by service id, start, stop and content id. */
public final class GuideTsv {
  public static final String HEADER =
      "service_id\tservice_name\tchannel\tstart\tstop\tcontent_id\ttitle";

  // A sign, a space and bare words, as in the real title "+ noche", can call nothing.
  private static final Pattern FORMULA = Pattern.compile("(?![+-] [\\p{L} ]+$)[\"\\s]*[=+@-]");

  private GuideTsv() {}

  static void write(GuideSelection selection, Writer out) throws IOException {
    out.write(HEADER + "\n");
    Map<String, List<Service>> byId = new TreeMap<>(UntrustedText.CODE_POINT_ORDER);
    selection.services.forEach(
        service -> byId.computeIfAbsent(service.key().id(), id -> new ArrayList<>()).add(service));
    for (List<Service> sameName : byId.values()) {
      List<String[]> rows = new ArrayList<>();
      for (Service service : sameName) {
        String name = selection.text(service.names());
        String channel = service.channel().orElse("");
        for (Programme one : selection.programmes(service)) {
          rows.add(
              new String[] {
                service.key().id(),
                name,
                channel,
                one.start().toString(),
                one.stop().toString(),
                one.contentId(),
                selection.title(one)
              });
        }
      }
      rows.sort(column(3).thenComparing(column(4)).thenComparing(column(5)));
      for (String[] row : rows) {
        out.write(
            Arrays.stream(row).map(GuideTsv::cell).collect(Collectors.joining("\t", "", "\n")));
      }
    }
  }

  /** A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe. */
  static String cell(String text) {
    return Terminal.cell((FORMULA.matcher(text).lookingAt() ? "'" : "") + text);
  }

  private static Comparator<String[]> column(int index) {
    return Comparator.comparing(row -> row[index], UntrustedText.CODE_POINT_ORDER);
  }
}
