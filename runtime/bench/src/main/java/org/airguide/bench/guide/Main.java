package org.airguide.bench.guide;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the guide's figures beside their targets. */
@Command(
    name = "run guide",
    description =
        "Times are a process's CPU seconds, and sizes its peak resident memory, which is to stay"
            + " under 100 MB. With no option the usual and the large guide get every row, and the"
            + " other shapes get floor, receive, xmltv and questions.")
public final class Main implements Callable<Integer> {
  private static final List<String> GENERAL_ROWS =
      Arrays.asList("small", "help", "start", "fec", "scan", "viewer");
  private static final List<String> BRIEF_ROWS =
      Arrays.asList("floor", "receive", "xmltv", "questions");

  /** A third and a sixth of what version 0.1.0 took, in floors of the usual guide. */
  private static final double SMALL_CAPTURE_FLOORS = 1.26;

  private static final double HELP_FLOORS = 0.24;

  @Option(
      names = "--shapes",
      split = ",",
      paramLabel = "SHAPE",
      description =
          "usual or large, with any of +small-units, +real, +long, +short, +languages, +ipdc and +eit.")
  private List<Shape> shapes = new ArrayList<>();

  @Option(
      names = "--rows",
      split = ",",
      paramLabel = "ROW",
      description =
          "For each shape: floor, receive, table, xmltv, tsv, json, search, check, http, page,"
              + " questions, round, wear. Once: small, help, start, fec, scan, viewer.")
  private List<String> rows = new ArrayList<>();

  @Option(names = "--runs", description = "How many processes a median is taken of. Default: 1.")
  private int runs = 1;

  @Option(
      names = "--keep",
      paramLabel = "DIR",
      description =
          "Keep captures and stores here, and use those that are there. The rows receive and"
              + " check fill their store anew.")
  private @Nullable Path kept;

  @Option(
      names = "--script",
      paramLabel = "FILE",
      description = "Another build's airguide script, for the rows of commands and HTTP.")
  private Path airguide = Processes.root().resolve("airguide");

  @Option(names = "--help", usageHelp = true, description = "Show this.")
  @SuppressWarnings("UnusedVariable") // picocli acts on it.
  private boolean help;

  private final Map<String, GuideRows> measured = new HashMap<>();

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Main()).registerConverter(Shape.class, Shape::new).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    for (String row : rows) {
      if (!GuideRows.NAMES.contains(row) && !GENERAL_ROWS.contains(row)) {
        System.err.println("run guide: there is no row '" + row + "'; --help lists them");
        return 2;
      }
    }
    Path work = Files.createTempDirectory("airguide-bench");
    try {
      Path folder = kept == null ? work : Files.createDirectories(kept);
      return measure(new Table(), new Script(airguide.toAbsolutePath(), work), folder) ? 0 : 1;
    } finally {
      DurableFiles.deleteTree(work);
    }
  }

  /** Tells whether each row gave a figure. */
  private boolean measure(Table table, Script script, Path folder)
      throws IOException, InterruptedException {
    boolean whole = true;
    for (Shape shape : shapes.isEmpty() ? usualShapes() : shapes) {
      table.about(shape);
      if (shape.has("real") && !Files.exists(RealContents.DATA)) {
        table.note("All", "left out: ../shared/data/oma is absent");
        continue;
      }
      for (String row : GuideRows.NAMES) {
        if (rows.isEmpty()
            ? !shapes.isEmpty() || shape.isPlain() || BRIEF_ROWS.contains(row)
            : rows.contains(row)) {
          try {
            rowsOf(shape, table, script, folder).measure(row);
          } catch (IOException e) {
            table.failed(row, e);
            whole = false;
          }
        }
      }
    }
    table.about("");
    for (String row : GENERAL_ROWS) {
      if (rows.isEmpty() ? shapes.isEmpty() : rows.contains(row)) {
        try {
          measureOnce(
              row,
              table,
              script,
              rowsOf(new Shape(row.equals("scan") ? "usual+eit" : "usual"), table, script, folder));
        } catch (IOException e) {
          table.failed(row, e);
          whole = false;
        }
      }
    }
    System.out.println("\n" + table + " " + Processes.load());
    return whole;
  }

  private static List<Shape> usualShapes() {
    List<String> names =
        new ArrayList<>(Arrays.asList("usual", "large", "large+ipdc", "large+eit"));
    Shape.TRAITS.forEach(trait -> names.add("usual+" + trait));
    return names.stream().map(Shape::new).collect(Collectors.toList());
  }

  private GuideRows rowsOf(Shape shape, Table table, Script script, Path folder) {
    GuideRows oma =
        shape.has("ipdc") || shape.has("eit") ? rowsOf(shape.asOma(), table, script, folder) : null;
    return measured.computeIfAbsent(
        shape.toString(), name -> new GuideRows(shape, oma, table, script, runs, folder));
  }

  private void measureOnce(String row, Table table, Script script, GuideRows usual)
      throws IOException, InterruptedException {
    Path real = RealContents.DATA.resolve("captures/digicap-2019-01-22/lls-and-esg-only.pcap");
    String small = "guide on the real capture of 149 packets";
    if (row.equals("small") && !Files.exists(real)) {
      table.note(small, "left out: ../shared/data/oma is absent");
    } else if (row.equals("small")) {
      Cost cost = Cost.of(Math.max(runs, 3), () -> script.run("-Xmx16m", "guide", real));
      table.relative(small, cost, usual.floor(), SMALL_CAPTURE_FLOORS, "floors");
    } else if (row.equals("help")) {
      Cost cost = Cost.of(Math.max(runs, 3), () -> script.run("-Xmx16m", "--help"));
      table.relative("--help", cost, usual.floor(), HELP_FLOORS, "floors");
    } else if (row.equals("scan")) {
      usual.scan();
    } else if (row.equals("viewer")) {
      Path work = Files.createTempDirectory("airguide-viewer");
      try {
        String[] figures = benchmark(ViewerCost.class, work.toString()).split("\n", -1);
        table.about("large");
        table.atMost("A viewer adds to a grid", Double.parseDouble(figures[0]), 10, "%");
        table.atMost("A viewer adds to a day's update", Double.parseDouble(figures[1]), 10, "%");
        table.note(
            "When the next of 100 reminders is due",
            Math.round(Double.parseDouble(figures[2])) + " ms");
        table.about("");
      } finally {
        DurableFiles.deleteTree(work);
      }
    } else if (row.equals("start")) {
      String said = benchmark(org.airguide.bench.footprint.Main.class, "start");
      for (String size : Arrays.asList("usual", "large")) {
        table.about(size);
        double times = figure(said, size + " guide: start [^(]*\\(([\\d.]+) times");
        table.atMost("Start to first answer, to bare Felix's", times, 2, "times");
      }
      table.about("");
    } else {
      String said = benchmark(org.airguide.bench.dvbh.Main.class, "repair");
      double rate = figure(said, "lost: ([\\d.]+) Gbit/s");
      table.atLeast("MPE-FEC with every frame in repair", rate, 0.5, "Gbit/s");
    }
  }

  /** What another benchmark prints. */
  private static String benchmark(Class<?> main, String part)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(Processes.java(main, "-Xmx1g"));
    command.add(part);
    return Processes.output(command.toArray(new String[0]));
  }

  private static double figure(String said, String pattern) throws IOException {
    Matcher found = Pattern.compile(pattern).matcher(said);
    if (!found.find()) {
      throw new IOException("there is no " + pattern + " in:\n" + said);
    }
    return Double.parseDouble(found.group(1));
  }
}
