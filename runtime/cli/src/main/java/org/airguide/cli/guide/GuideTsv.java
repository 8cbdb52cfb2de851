package org.airguide.cli.guide;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Service;
import org.airguide.base.io.DataFields;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.SpillBuffer;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.TimeTexts;
import org.airguide.cli.Terminal;
import org.jspecify.annotations.Nullable;

/** Every programme on a line, sorted as strings by service id, start, stop and content id. */
public final class GuideTsv {
  public static final String HEADER =
      "service_id\tservice_name\tchannel\tstart\tstop\tcontent_id\ttitle";

  // A sign, a space and bare words, as in the real title "+ noche", can call nothing.
  private static final Pattern FORMULA = Pattern.compile("(?![+-] [\\p{L} ]+$)[\"\\s]*[=+@-]");

  /** What a service's lines may take of the heap while they wait to be merged with another's. */
  private static final int WAITING_BYTES = 1 << 14;

  private final GuideSelection selection;
  private final TimeTexts times = new TimeTexts(Instant::toString);

  GuideTsv(GuideSelection selection) {
    this.selection = selection;
  }

  void write(Writer out) throws IOException {
    out.write(HEADER + "\n");
    Map<String, List<Service>> byId = new TreeMap<>(UntrustedText.CODE_POINT_ORDER);
    selection.services.forEach(
        service -> byId.computeIfAbsent(service.key().id(), id -> new ArrayList<>()).add(service));
    for (List<Service> sameId : byId.values()) {
      if (sameId.size() == 1) {
        String start = cellsOf(sameId.get(0));
        forEach(sameId.get(0), one -> out.write(line(start, one)));
      } else {
        merge(sameId, out);
      }
    }
  }

  /** Two origins may use one id, and the lines of those services are sorted together. */
  private void merge(List<Service> sameId, Writer out) throws IOException {
    List<WaitingLines> all = new ArrayList<>();
    try {
      for (Service service : sameId) {
        WaitingLines lines = new WaitingLines();
        all.add(lines);
        String start = cellsOf(service);
        forEach(service, one -> lines.add(one, line(start, one)));
        lines.advance();
      }
      for (WaitingLines first = Collections.min(all); !first.isOver; first = Collections.min(all)) {
        out.write(first.line());
        first.advance();
      }
    } finally {
      for (WaitingLines lines : all) {
        lines.buffer.close();
      }
    }
  }

  private void forEach(Service service, IoConsumer<Programme> action) throws IOException {
    IoConsumer.forEach(visitor -> selection.programmes(service, visitor), action);
  }

  private String cellsOf(Service service) {
    return String.join(
        "\t",
        cell(service.key().id()),
        cell(selection.text(service.names())),
        cell(service.channel().orElse("")));
  }

  private String line(String serviceCells, Programme programme) {
    return serviceCells
        + '\t'
        + cell(times.of(programme.start()))
        + '\t'
        + cell(times.of(programme.stop()))
        + '\t'
        + cell(programme.contentId())
        + '\t'
        + cell(selection.title(programme))
        + '\n';
  }

  /** A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe. */
  static String cell(String text) {
    boolean isWord = text.isEmpty() || Character.isLetterOrDigit(text.charAt(0));
    return Terminal.cell(!isWord && FORMULA.matcher(text).lookingAt() ? "'" + text : text);
  }

  /** One service's lines, each after the text that it is sorted by. */
  private final class WaitingLines implements Comparable<WaitingLines> {
    final SpillBuffer buffer = new SpillBuffer(WAITING_BYTES);
    boolean isOver;
    private final DataOutput out = new DataOutputStream(buffer);
    private @Nullable DataInput in;
    private String key = "";
    private long left;

    void add(Programme one, String line) throws IOException {
      DataFields.writeText(
          out, times.of(one.start()) + "\t" + times.of(one.stop()) + "\t" + one.contentId());
      DataFields.writeText(out, line);
      left++;
    }

    void advance() throws IOException {
      in = in == null ? new DataInputStream(buffer.read()) : in;
      isOver = left-- == 0;
      key = isOver ? "" : DataFields.readText(in);
    }

    String line() throws IOException {
      return DataFields.readText(requireNonNull(in));
    }

    @Override
    public int compareTo(WaitingLines other) {
      return isOver == other.isOver
          ? UntrustedText.CODE_POINT_ORDER.compare(key, other.key)
          : Boolean.compare(isOver, other.isOver);
    }
  }
}
