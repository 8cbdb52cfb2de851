package org.airguide.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.airguide.base.model.RatingAges;
import org.airguide.base.xml.XmlElement;
import org.airguide.tables.TableFragment;
import org.airguide.testkit.TestReceiver;

/**
 * A guide format of lines, with any ids that a test likes.
 *
 * <pre>
 * service:   id|name|channel|global id|rating
 * programme: id|title|service@minutes after noon+length|description|rating|series|episode title|system=number
 * </pre>
 */
final class ListingFormat implements GuideFormat {
  private GuideSink sink;

  @Override
  public String name() {
    return "listing";
  }

  @Override
  public FormatReception start(Receiver receiver, GuideSink given, GuideFilter filter) {
    sink = given;
    return () -> {};
  }

  /** Replaces an origin's guide. It is then the only one in reach. */
  void put(TestReceiver receiver, String origin, String... lines) {
    receiver.receiver.execute(
        () -> {
          try (GuideBatch batch = sink.batch(origin)) {
            for (String line : lines) {
              Key key = new Key(origin, line.substring(0, line.indexOf('|')));
              FragmentRecord record =
                  new FragmentRecord(key, 0, Span.ALWAYS, false, 0, line.getBytes(UTF_8));
              batch.put(record, decode(record));
            }
            batch.replace("all", "all", 0);
            sink.carries("here", Set.of(origin));
            sink.commit();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    receiver.settle();
  }

  @Override
  public Fragment decode(FragmentRecord record) {
    String[] fields = (new String(record.bytes(), UTF_8) + "||||||").split("\\|", -1);
    return fields[2].contains("@")
        ? new ProgrammeLine(record, fields)
        : new ServiceLine(record, fields);
  }

  private abstract static class Line extends TableFragment {
    final String[] fields;

    Line(FragmentRecord record, String[] fields) {
      super(record);
      this.fields = fields;
      names.put("en", fields[1]);
      field(4).ifPresent(words -> ratings.add(RatingAges.rating(List.of(words), words)));
    }

    final Optional<String> field(int number) {
      return Optional.of(fields[number]).filter(text -> !text.isEmpty());
    }

    @Override
    public final XmlElement tree() {
      return node("Line");
    }
  }

  private static final class ServiceLine extends Line implements Service {
    ServiceLine(FragmentRecord record, String[] fields) {
      super(record, fields);
    }

    @Override
    public Optional<String> channel() {
      return field(2);
    }

    @Override
    public Optional<String> globalId() {
      return field(3);
    }

    @Override
    public Set<Type> types() {
      return Set.of(Type.TV);
    }

    @Override
    public Optional<Boolean> isScrambled() {
      return Optional.empty();
    }

    @Override
    public boolean isHidden() {
      return false;
    }
  }

  private static final class ProgrammeLine extends Line implements Content {
    private final String[] place;

    ProgrammeLine(FragmentRecord record, String[] fields) {
      super(record, fields);
      place = fields[2].split("[@+]", -1);
      field(3).ifPresent(text -> descriptions.put("en", text));
    }

    @Override
    public List<String> serviceIds() {
      return List.of(place[0]);
    }

    @Override
    public Span times() {
      return new Span(TestReceiver.NOON.plusSeconds(60 * Long.parseLong(place[1])), null);
    }

    @Override
    public Optional<Duration> length() {
      return Optional.of(Duration.ofMinutes(Long.parseLong(place[2])));
    }

    @Override
    public Optional<String> globalId() {
      return Optional.empty();
    }

    @Override
    public Optional<String> seriesId() {
      return field(5);
    }

    @Override
    public Map<String, String> episodeNumbers() {
      String[] number = fields[7].split("=", -1);
      return number.length == 2 ? Map.of(number[0], number[1]) : Map.of();
    }

    @Override
    public Texts episodeTitles() {
      return new Texts(field(6).map(title -> Map.of("en", title)).orElse(Map.of()));
    }
  }
}
