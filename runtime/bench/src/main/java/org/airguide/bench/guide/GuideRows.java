package org.airguide.bench.guide;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;
import org.airguide.bench.footprint.FlashWear;
import org.jspecify.annotations.Nullable;
import org.kxml2.io.KXmlParser;

/** The rows of one shape of guide. Each makes what it needs, unless an earlier one has. */
final class GuideRows {
  static final List<String> NAMES =
      Arrays.asList(
          "floor receive table xmltv tsv json search check http page questions round wear"
              .split(" ", -1));

  /** It starts a word in three programmes of four, and in half of the real ones. */
  private static final String PREFIX = "th";

  private static final int FLOOR_RUNS = 3;

  private final Shape shape;
  private final @Nullable GuideRows oma;
  private final Table table;
  private final Script script;
  private final int runs;
  private final Path folder;
  private final Path store;
  private @Nullable Cost floor;
  private @Nullable Cost reception;

  /** An IPDC or EIT guide is measured against the same programmes as OMA. */
  GuideRows(
      Shape shape, @Nullable GuideRows oma, Table table, Script script, int runs, Path folder) {
    this.shape = shape;
    this.oma = oma;
    this.table = table;
    this.script = script;
    this.runs = runs;
    this.folder = folder;
    store = folder.resolve(shape + ".store");
  }

  void measure(String row) throws IOException, InterruptedException {
    switch (row) {
      case "floor":
        table.note("The floor", floor());
        table.note("Capture", String.format(Locale.ROOT, "%.1f MB", Files.size(capture()) / 1e6));
        break;
      case "receive":
        receive();
        break;
      case "table":
      case "xmltv":
      case "tsv":
      case "json":
        print("Print the kept guide: " + row, "--format", row);
        break;
      case "search":
        print("guide --search " + PREFIX, "--search", PREFIX);
        break;
      case "check":
        Path capture = capture();
        Cost check = Cost.of(runs, () -> script.run(shape.heap(), "check", capture));
        table.relative("check", check, reception(), 1.3, "of guide");
        break;
      case "http":
        feed("/xmltv.xml, cold", "identity");
        feed("/xmltv.xml, cold and gzipped", "gzip");
        break;
      case "page":
        firstCell();
        break;
      case "questions":
        questions();
        break;
      case "round":
        unchangedRound();
        break;
      default:
        wear();
    }
  }

  /** Three runs at least, since every other figure is divided by it. */
  Cost floor() throws IOException, InterruptedException {
    if (oma != null) {
      return oma.floor();
    } else if (floor == null) {
      Path objects = folder.resolve(shape + ".objects");
      if (!Files.exists(objects)) {
        Path part = folder.resolve("objects.part");
        DurableFiles.deleteTree(part);
        script.run("-Xmx256m", "files", capture(), "--raw", "--out", part);
        Files.move(part, objects);
      }
      String path =
          Processes.codeOf(Floor.class) + File.pathSeparator + Processes.codeOf(KXmlParser.class);
      String[] command = {
        Script.JAVA, "-XX:+UseSerialGC", "-cp", path, Floor.class.getName(), objects.toString()
      };
      floor =
          Cost.of(Math.max(runs, FLOOR_RUNS), () -> script.measure(new ProcessBuilder(command)));
    }
    return floor;
  }

  private Path capture() throws IOException, InterruptedException {
    Path capture = folder.resolve(shape + (shape.has("eit") ? ".ts" : ".pcap"));
    if (!Files.exists(capture)) {
      shape.send(capture);
    }
    return capture;
  }

  private Cost reception() throws IOException, InterruptedException {
    if (reception == null) {
      Path capture = capture();
      reception =
          Cost.of(
              runs,
              () -> {
                DurableFiles.deleteTree(store);
                return script.run(shape.heap(), "guide", capture, "--store", store);
              });
    }
    return reception;
  }

  /** A store that an earlier run has kept will do. */
  private Path store() throws IOException, InterruptedException {
    if (!Files.exists(store)) {
      reception();
    }
    return store;
  }

  private void receive() throws IOException, InterruptedException {
    if (oma == null) {
      table.relative("Receive and keep", reception(), floor(), 3, "floors");
    } else {
      table.relative(
          "Receive and keep", reception(), oma.reception(), shape.has("eit") ? 1 : 1.3, "of OMA's");
    }
    if (shape.has("eit")) {
      String[] tshark = {
        "tshark",
        "-r",
        capture().toString(),
        "-Y",
        "dvb_eit",
        "-T",
        "fields",
        "-e",
        "dvb_eit.evt.start_time",
        "-e",
        "mpeg_descr.short_evt.name"
      };
      Cost decoding = Cost.of(runs, () -> script.measure(new ProcessBuilder(tshark)));
      table.note("tshark prints each start and title", decoding);
      table.relative("Receive and keep", reception(), decoding, 0.5, "of tshark's");
    }
    try (Stream<Path> files = Files.list(store)) {
      long bytes = files.mapToLong(file -> file.toFile().length()).sum();
      table.note("Store", String.format(Locale.ROOT, "%.1f MB", bytes / 1e6));
    }
  }

  private void print(String work, String option, String value)
      throws IOException, InterruptedException {
    Object[] words = {"guide", "--store", store(), "--at", Shape.SENT, option, value};
    table.relative(
        work, Cost.of(runs, () -> script.run(shape.heap(), words)), floor(), 2, "floors");
  }

  private void feed(String work, String encoding) throws IOException, InterruptedException {
    Cost cost =
        Cost.of(
            runs,
            () -> {
              try (WebReceiver web = new WebReceiver(script, shape.heap(), store())) {
                return web.get("xmltv.xml", encoding);
              }
            });
    table.relative(work, cost, floor(), 2, "floors");
  }

  private void firstCell() throws IOException, InterruptedException {
    String work = "The web guide's first cell, cold";
    if (!Files.exists(Processes.root().resolve(".ci/tools/node_modules/playwright-core"))) {
      table.note(work, "left out: it needs .ci/install");
      return;
    }
    Path page = Processes.root().resolve("bundles/services/web/src/test/js/first-cell.mjs");
    List<Double> seconds = new ArrayList<>();
    for (int i = 0; i < runs; i++) {
      try (WebReceiver web = new WebReceiver(script, shape.heap(), store())) {
        seconds.add(Double.valueOf(Processes.output("node", page.toString(), web.url).trim()));
      }
    }
    table.atMost(work, Processes.median(seconds), 1.5, "s");
  }

  private void questions() throws IOException, InterruptedException {
    List<Double> millis = embedded(TimedQuestions.class, store());
    table.atMost("Service list, warm", millis.get(0), 2, "ms");
    table.atMost("Grid of 10 services by 3 hours, warm", millis.get(1), 2, "ms");
    table.atMost("Now and next for all services, warm", millis.get(2), 10, "ms");
    table.atMost("Now and next for one, 99th percentile", millis.get(3), 1, "ms");
    table.atMost("First 50 hits of a search, 99th percentile", millis.get(4), 20, "ms");
  }

  private void unchangedRound() throws IOException, InterruptedException {
    if (shape.has("eit")) {
      table.note("Unchanged round", "left out: the row scan has it");
      return;
    } else if (shape.has("ipdc")) {
      // The first live round is news: it keeps the bootstrap as a place where the origin is heard.
      embedded(UnchangedRounds.class, store(), capture(), true);
    }
    List<Double> figures = embedded(UnchangedRounds.class, store(), capture(), shape.has("ipdc"));
    table.note(
        "Unchanged round after a restart; the next",
        String.format(Locale.ROOT, "%.2f s; %.2f s", figures.get(0), figures.get(2)));
    table.atMost("Written by those two rounds", figures.get(1) + figures.get(3), 0, "bytes");
  }

  /** The heap has room for the streams. */
  void scan() throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(Processes.java(TableScan.class, "-Xmx512m"));
    command.add(capture().toString());
    List<Double> figures = figuresOf(command);
    table.atLeast("Scan of a multiplex that is all tables, warm", figures.get(0), 2, "Gbit/s");
    table.atLeast("The same, with nine tenths video", figures.get(2), 2, "Gbit/s");
    table.note(
        "Allocated for each packet of tables",
        String.format(Locale.ROOT, "%.2f bytes", figures.get(1)));
  }

  private void wear() throws IOException, InterruptedException {
    if (shape.isPlain()) {
      double times = FlashWear.measure(folder, shape.has("large")).times();
      table.atMost("Flash written for a day's new XML", times, 1.5, "times");
    }
  }

  /** Runs an application of the API in a device's heap, and gives the numbers that it prints. */
  private List<Double> embedded(Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(Processes.java(main, shape.heap()));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return figuresOf(command);
  }

  private List<Double> figuresOf(List<String> command) throws IOException, InterruptedException {
    command.set(0, Script.JAVA);
    script.measure(new ProcessBuilder(command));
    return Files.readAllLines(script.output).stream()
        .map(Double::valueOf)
        .collect(Collectors.toList());
  }
}
