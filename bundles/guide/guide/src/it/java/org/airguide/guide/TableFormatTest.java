package org.airguide.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideBatch;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * An invented format whose guide comes in tables, with no XML and no IP, as docs/formats.md says.
 */
class TableFormatTest implements GuideFormat {
  private static final String ORIGIN = "tables";
  private static final Key SERVICE = new Key(ORIGIN, "one");

  private final RecordedFindings findings = new RecordedFindings();
  private final ReceiverClocks clocks = new ReceiverClocks();
  private final CarouselReceiver receiver =
      new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
  private GuideStore store;
  private GuideUpdater updater;
  private GuideSink sink;

  @BeforeEach
  void open() throws Exception {
    store = GuideStore.open(null, GuideStore.DEFAULT_LIMIT, findings);
    updater =
        new GuideUpdater(store, receiver, clocks, findings, new GuideSettings(Map.of(), findings));
    updater.add(this);
    receiver.drain();
    table("services", 0, true, "one");
  }

  @AfterEach
  void close() throws IOException {
    updater.close();
    receiver.close();
    store.close();
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void aTableTakesThePlaceOfItsLastVersionAndOfNoOther() throws Exception {
    table("today", 31, true, "a 1 News", "b 2 Film");
    table("tomorrow", 0, true, "c 25 Quiz");
    assertThat(titles()).containsExactly("News", "Film", "Quiz");

    table("today", 0, true, "b 2 Football");
    assertThat(titles()).containsExactly("Football", "Quiz");
  }

  @Test
  void aTableThatBreaksOffChangesNothing() throws Exception {
    table("today", 1, true, "a 1 News");
    table("today", 2, false, "a 1 Weather", "b 2 Film");
    assertThat(titles()).containsExactly("News");
  }

  @Test
  void aTableLargerThanABatchKeepsInTheHeapIsWhole() throws Exception {
    String[] events = new String[60];
    Arrays.setAll(events, n -> "e" + n + " " + n + " " + n + "x".repeat(50_000));
    table("long", 0, true, events);
    assertThat(titles())
        .containsExactlyElementsOf(Stream.of(events).map(one -> one.split(" ")[2]).toList());
  }

  @Override
  public String name() {
    return "tables";
  }

  @Override
  public FormatReception start(Receiver unused, GuideSink given, GuideFilter filter) {
    sink = given;
    return () -> {};
  }

  /** A row is a service's id, or an event's id, hour and title. */
  @Override
  public Fragment decode(FragmentRecord record) {
    String[] row = new String(record.bytes(), UTF_8).split(" ");
    Map<String, Object> answers = new HashMap<>();
    answers.put("key", record.key());
    answers.put("version", record.version());
    answers.put("validity", record.validity());
    answers.put("names", new Texts(Map.of("en", row[row.length - 1])));
    if (row.length > 1) {
      Instant start =
          Instant.parse("2030-05-01T00:00:00Z").plusSeconds(3600 * Long.parseLong(row[1]));
      answers.put("serviceIds", List.of(SERVICE.id()));
      answers.put("times", new Span(start, start.plusSeconds(3600)));
    }
    Map<Class<?>, Object> nothing =
        Map.of(
            List.class,
            List.of(),
            Set.class,
            Set.of(),
            Map.class,
            Map.of(),
            Optional.class,
            Optional.empty(),
            Texts.class,
            new Texts(Map.of()),
            boolean.class,
            false,
            long.class,
            0L);
    return (Fragment)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {row.length > 1 ? Content.class : Service.class},
            (self, method, arguments) ->
                method.isDefault() && !answers.containsKey(method.getName())
                    ? InvocationHandler.invokeDefault(self, method, arguments)
                    : answers.getOrDefault(method.getName(), nothing.get(method.getReturnType())));
  }

  private void table(String name, int version, boolean whole, String... rows)
      throws InterruptedException {
    receiver.execute(
        () -> {
          try (GuideBatch batch = sink.batch(ORIGIN)) {
            for (String row : rows) {
              Key key = new Key(ORIGIN, row.split(" ")[0]);
              FragmentRecord record =
                  new FragmentRecord(
                      key, (long) version << 27, Span.ALWAYS, false, 0, row.getBytes(UTF_8));
              batch.put(record, decode(record));
            }
            if (whole) {
              batch.replace(name, "multiplex", version);
            }
            sink.commit();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    receiver.drain();
  }

  private List<String> titles() {
    return updater.guide().ask(view -> view.programmes(SERVICE, Span.ALWAYS)).stream()
        .map(programme -> programme.title(List.of()))
        .toList();
  }
}
