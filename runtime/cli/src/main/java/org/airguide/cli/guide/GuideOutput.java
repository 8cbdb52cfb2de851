package org.airguide.cli.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.Notifications;
import org.airguide.base.io.FileReplacement;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.InputFiles;
import org.airguide.cli.Interruptible;
import org.airguide.cli.Invocation;
import org.airguide.cli.ListedProgrammes;
import org.airguide.xmltv.XmltvWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose what to print of a guide, and how. */
public final class GuideOutput {
  private static final FindingCode INCOMPLETE =
      new FindingCode("cli.incomplete-guide", Severity.WARNING, "");

  enum Format {
    TABLE,
    TSV,
    JSON,
    XMLTV
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default: now and next), or tsv, json or xmltv (every programme).")
  private Format format = Format.TABLE;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description =
          "Show the guide as of this ISO 8601 time. Default: a capture's own, or else now.")
  private @Nullable Instant at;

  @Option(
      names = "--lang",
      paramLabel = "TAG",
      split = "\\s*,\\s*",
      splitSynopsisLabel = ",",
      description = "Languages for texts, best first. Default: the first broadcast.")
  private List<String> languages = new ArrayList<>();

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description = "Only this service, by id, name or channel number. May be repeated.")
  private List<String> services = new ArrayList<>();

  @Option(
      names = "--search",
      paramLabel = "WORDS",
      description = "Only programmes with all these words in the title or description.")
  private @Nullable String search;

  @Option(names = "--titles", description = "Let --search look in titles alone.")
  private boolean titlesOnly;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Replace this file in one step, and never with an empty guide.")
  private @Nullable Path file;

  /**
   * Refuses a wrong call, or a file that could not be replaced, before any time goes into
   * reception.
   */
  public void check(Invocation invocation) throws CommandFailure, IOException {
    if (titlesOnly && search == null) {
      throw CommandFailure.badCall("--titles needs --search WORDS");
    } else if (file != null && Files.exists(file) && !Files.isRegularFile(file)) {
      throw CommandFailure.badCall(
          "--out: "
              + file
              + (Files.isDirectory(file)
                  ? " is a folder"
                  : " is no plain file; without --out the guide goes to standard output"));
    } else if (file != null) {
      invocation.refuseToOverwrite(file);
    }
  }

  /** Refuses a file in one of the folders that are read. */
  void checkOutside(List<Path> folders) throws CommandFailure, IOException {
    for (Path folder : file == null ? Collections.<Path>emptyList() : folders) {
      InputFiles.refuseWithin(folder, requireNonNull(file));
    }
  }

  /** Says what has become of the file after Ctrl-C, if there is one. */
  void failInterrupted() throws CommandFailure {
    if (file != null) {
      throw CommandFailure.interrupted(file);
    }
  }

  /** Prints the guide, or fails if there is nothing to print. */
  public void print(Invocation invocation, Guide guide, String source)
      throws CommandFailure, IOException, InterruptedException {
    if (file == null) {
      Writer out = invocation.terminal().out();
      if (!Interruptible.finishes(() -> answer(invocation, guide, source, out))) {
        throw new InterruptedException();
      }
      return;
    } else if (invocation.wasInterrupted() && Files.exists(file)) {
      throw CommandFailure.interrupted(file);
    }
    try (FileReplacement next = FileReplacement.withFolder(file)) {
      if (!Interruptible.finishes(() -> save(invocation, guide, source, next.part()))) {
        throw CommandFailure.interrupted(file);
      }
      refuseToShrink(guide, file, next.part());
      next.commit();
    }
  }

  /** An XMLTV feed takes over what the old one had. These formats cannot, so the old one stays. */
  private void refuseToShrink(Guide guide, Path old, Path next) throws CommandFailure, IOException {
    if ((format != Format.TSV && format != Format.JSON) || !Files.exists(old)) {
      return;
    }
    Function<GuideView, Optional<Instant>> incompleteAt =
        view -> view.time().filter(any -> !view.completeness().isComplete());
    Optional<Instant> now =
        at != null ? guide.askAt(at, incompleteAt) : askNow(guide, incompleteAt);
    long lost =
        now.isPresent() ? ListedProgrammes.lost(old, next, format == Format.JSON, now.get()) : 0;
    if (lost > 0) {
      throw CommandFailure.noResult(
          "the guide is incomplete, and lacks "
              + lost
              + " programmes still to come, so "
              + old
              + " stays as it was; with --store, reception adds to what came before");
    }
  }

  private void save(Invocation invocation, Guide guide, String source, Path part)
      throws CommandFailure, IOException, InterruptedException {
    try (Writer text =
        new BufferedWriter(
            new OutputStreamWriter(Files.newOutputStream(part, StandardOpenOption.WRITE), UTF_8))) {
      answer(invocation, guide, source, text);
    }
  }

  private void answer(Invocation invocation, Guide guide, String source, Writer out)
      throws CommandFailure, IOException, InterruptedException {
    Findings findings = invocation.service(Findings.class);
    Function<GuideView, Optional<String>> question =
        view -> {
          try {
            return print(view, out, findings, source);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Optional<String> lack;
    try {
      lack = at != null ? guide.askAt(at, question) : askNow(guide, question);
    } catch (UncheckedIOException e) {
      // A failure of the store has been reported as a finding.
      invocation.failOnError();
      throw requireNonNull(e.getCause());
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badCall(String.valueOf(e.getMessage()));
    }
    if (lack.isPresent()) {
      throw CommandFailure.noResult(lack.get());
    }
  }

  /** A folder or a kept store has no clock, and may be of any age, so nothing in it has expired. */
  static <T> T askNow(Guide guide, Function<GuideView, T> question) {
    return guide.ask(GuideView::time).isPresent()
        ? guide.ask(question)
        : guide.askArchiveAt(Instant.now(), question);
  }

  /** Gives the reason if there was nothing to print. */
  private Optional<String> print(GuideView view, Writer out, Findings findings, String source)
      throws IOException {
    Completeness state = view.completeness();
    if (!state.isComplete() && state.declared() + state.stale().size() > 0) {
      findings.report(INCOMPLETE, source, "the guide is incomplete: " + lacks(state));
    }
    GuideSelection selection =
        new GuideSelection(
            view, Viewer.ANYONE.withLanguages(languages), services, search, titlesOnly);
    if (format != Format.TABLE) {
      selection.groupHits();
    }
    Optional<String> lack = selection.lack(source);
    if (!lack.isPresent()
        && (file != null || format == Format.XMLTV)
        && !selection.hasProgramme()) {
      lack = Optional.of("no programme was found in " + source);
    }
    if (lack.isPresent()) {
      return lack.map(
          reason ->
              file != null && Files.exists(file)
                  ? reason + "; " + file + " stays as it was"
                  : reason);
    }
    write(selection, state, out);
    return Optional.empty();
  }

  private static XmltvWriter xmltv(GuideSelection selection) {
    return new XmltvWriter(selection.view, selection.viewer, selection.services)
        .only(selection::includes);
  }

  private void write(GuideSelection selection, Completeness state, Writer out) throws IOException {
    if (format == Format.XMLTV && file != null) {
      xmltv(selection).writeInPlaceOf(file, out);
    } else if (format == Format.XMLTV) {
      xmltv(selection).write(out);
    } else if (format == Format.TABLE) {
      new GuideTable(selection, ZoneId.systemDefault()).write(out);
    } else if (format == Format.TSV) {
      new GuideTsv(selection).write(out);
    } else {
      new GuideJson(selection, state, out).write();
    }
  }

  private static String lacks(Completeness state) {
    List<String> parts = new ArrayList<>();
    if (state.missing() > 0) {
      parts.add(state.missing() + " of " + state.declared() + " declared fragments are missing");
    }
    if (state.awaitedDescriptors() > 0) {
      parts.add("descriptors or tables still awaited: " + state.awaitedDescriptors());
    }
    if (!state.stale().isEmpty()) {
      parts.add("fragments that missed an update: " + state.stale().size());
    }
    return String.join("; ", parts);
  }

  /**
   * Adds the alerts in force below a table for people. The other formats have no place for them.
   */
  public void printAlerts(Invocation invocation)
      throws CommandFailure, IOException, InterruptedException {
    if (format == Format.TABLE && file == null) {
      for (Notification alert : invocation.service(Notifications.class).alerts()) {
        invocation.terminal().row("");
        for (String line : NotificationPrinter.lines(alert, languages).subList(0, 2)) {
          invocation.terminal().row(line);
        }
      }
    }
  }
}
