package org.airguide.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.airguide.api.delivery.Session;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.headend.source.SeededGuide;
import org.airguide.writers.oma.OmaWriter;

/**
 * A store that holds one day's guide, and the capture that brings the next day's. It judges what a
 * fault in the middle of that has left.
 */
final class DailyUpdate {
  final Path capture;
  private final Path before;
  private final List<Set<String>> units = new ArrayList<>();
  private final String earlier;
  private final String later;

  DailyUpdate(Path folder, int services) throws Exception {
    RollingHeadEnd headEnd = new RollingHeadEnd(new WithLogo(), services, 2);
    before = folder.resolve("before");
    try (SoakReceiver receiver = new SoakReceiver(before, new RecordedFindings())) {
      receiver.setTime(RollingHeadEnd.timeOf(0));
      receiver.hear(headEnd.nextDay(folder.resolve("first.pcap")), () -> true);
      earlier = answers(receiver);
    }
    capture = headEnd.nextDay(folder.resolve("second.pcap"));
    try (SoakReceiver receiver =
        new SoakReceiver(copyTo(folder.resolve("after")), new RecordedFindings())) {
      receive(receiver);
      later = answers(receiver);
    }
    new SeededGuide(services, 3, RollingHeadEnd.START, 1)
        .forEach(group -> units.add(group.fragments().keySet()));
    assertThat(later)
        .isNotEqualTo(earlier)
        .startsWith("0 of ")
        .contains("logo 2")
        .hasSizeGreaterThan(3000);
  }

  Path copyTo(Path unit) throws IOException {
    DurableFiles.deleteTree(unit);
    Files.copy(
        before.resolve("store/guide.db"),
        Files.createDirectories(unit.resolve("store")).resolve("guide.db"));
    return unit;
  }

  void receive(SoakReceiver receiver) throws IOException {
    receiver.setTime(RollingHeadEnd.timeOf(1));
    receiver.hear(capture, () -> true);
  }

  /**
   * Checks that a store opens to a whole state, and that one more round completes it. Names the
   * state.
   */
  String judge(Path unit, String fault) throws Exception {
    RecordedFindings findings = new RecordedFindings();
    try (SoakReceiver receiver = new SoakReceiver(unit, findings)) {
      String found = answers(receiver);
      checkTables(unit, fault);
      checkIndexes(receiver, fault);
      receive(receiver);
      assertThat(answers(receiver)).as(fault).isEqualTo(later);
      checkTables(unit, fault);
      checkIndexes(receiver, fault);
      assertThat(findings.codes()).as(fault).noneMatch(code -> code.startsWith("store."));
      return found.equals(earlier) ? "earlier" : found.equals(later) ? "later" : "between";
    }
  }

  void assertReceived(SoakReceiver receiver, String fault) {
    assertThat(answers(receiver)).as(fault).isEqualTo(later);
  }

  /** What the bodies, each index and the pictures say. */
  static String answers(SoakReceiver receiver) {
    return receiver
        .guide()
        .askAt(
            RollingHeadEnd.timeOf(1),
            view -> {
              StringBuilder text =
                  new StringBuilder(
                      view.completeness().missing()
                          + " of "
                          + view.completeness().declared()
                          + " are missing\n");
              for (Service service : view.services(Viewer.ANYONE)) {
                view.picture(service.key().origin(), "logo.png")
                    .ifPresent(bytes -> text.append(new String(bytes, ISO_8859_1)));
                for (Programme programme : view.programmes(service.key(), Span.ALWAYS)) {
                  String title = programme.title(List.of());
                  text.append(
                      service.key().id()
                          + " "
                          + programme.start()
                          + " "
                          + title
                          + " "
                          + view.search(title, Span.ALWAYS, 99).size()
                          + "\n");
                }
              }
              return text.toString();
            });
  }

  private void checkTables(Path unit, String fault) throws SQLException {
    try (Connection sql =
        DriverManager.getConnection("jdbc:sqlite:" + unit.resolve("store/guide.db"))) {
      assertThat(rows(sql, "PRAGMA integrity_check")).as(fault).containsExactly("ok");
      // The first entry of each page of a run takes eight bytes.
      assertThat(rows(sql, "SELECT key FROM part"))
          .as(fault)
          .isEqualTo(
              rows(
                  sql,
                  "SELECT part FROM block UNION SELECT part FROM declared UNION SELECT key FROM part p"
                      + " JOIN run r ON key >= r.part AND key < r.part + length(firsts) / 8"));
      assertThat(rows(sql, "SELECT key FROM block"))
          .as(fault)
          .containsAll(rows(sql, "SELECT block FROM link"));
    }
  }

  /** Each unit is whole or absent, and all that the blocks hold is found through the indexes. */
  private void checkIndexes(SoakReceiver receiver, String fault) {
    Set<String> held = new HashSet<>();
    receiver
        .guide()
        .askAt(
            RollingHeadEnd.timeOf(1),
            view -> {
              view.forEach(Fragment.class, fragment -> checkFound(view, fragment, fault, held));
              return true;
            });
    for (Set<String> ids : units) {
      assertThat(ids.stream().filter(held::contains).count()).as(fault).isIn(0L, (long) ids.size());
    }
  }

  private static void checkFound(
      GuideView view, Fragment fragment, String fault, Set<String> held) {
    held.add(fragment.key().id());
    assertThat(view.find(fragment.key(), Fragment.class)).as(fault).isPresent();
    if (fragment instanceof Schedule schedule && !schedule.contents().isEmpty()) {
      List<Programme> listed =
          view.programmes(schedule.key().sibling(schedule.serviceId()), Span.ALWAYS);
      assertThat(listed)
          .as(fault)
          .extracting(Programme::contentId)
          .containsAll(schedule.contents().stream().map(Schedule.Entry::id).toList());
      Programme last = listed.get(listed.size() - 1);
      assertThat(view.searchTitles(last.title(List.of()), Span.ALWAYS, 999))
          .as(fault)
          .extracting(Programme::contentId)
          .contains(last.contentId());
    }
  }

  private static Set<String> rows(Connection sql, String query) throws SQLException {
    Set<String> values = new TreeSet<>();
    try (Statement statement = sql.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  /** Adds a picture that changes with each edition. */
  private static final class WithLogo implements GuideWriter {
    private final OmaWriter writer = new OmaWriter();
    private int editions;

    @Override
    public List<String> dialects() {
      return writer.dialects();
    }

    @Override
    public HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException {
      HttpEndpoint queries = writer.write(edition, out);
      editions++;
      out.add(
          new CarouselObject(
              Session.of(edition.flow(), 1),
              9000 + editions,
              "logo.png",
              "image/png",
              ("\u0089PNG\r\n\u001a\nlogo " + editions).getBytes(ISO_8859_1)));
      return queries;
    }
  }
}
