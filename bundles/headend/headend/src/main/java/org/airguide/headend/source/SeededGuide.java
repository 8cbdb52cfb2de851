package org.airguide.headend.source;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.xml.XmlElement;

/**
 * An invented guide of any size, the same for the same seed and day. Ids are random, each programme
 * has a Content fragment of about 500 bytes, and a service has about 36 programmes a day.
 */
public final class SeededGuide implements Iterable<FragmentGroup> {
  private static final int SERVICES_PER_GROUP = 100;
  private static final int[] MINUTES = {15, 30, 30, 30, 30, 45, 60, 60, 60, 45};

  private final int services;
  private final int days;
  private final Instant firstDay;
  private final long seed;

  public SeededGuide(int services, int days, Instant firstDay, long seed) {
    this.services = services;
    this.days = days;
    this.firstDay = firstDay.truncatedTo(ChronoUnit.DAYS);
    this.seed = seed;
  }

  /** 100 services for 7 days. */
  public static SeededGuide usual(Instant firstDay) {
    return new SeededGuide(100, 7, firstDay, 1);
  }

  /** 500 services for 14 days. */
  public static SeededGuide large(Instant firstDay) {
    return new SeededGuide(500, 14, firstDay, 1);
  }

  /** Makes each group only when it is asked for. */
  @Override
  public Iterator<FragmentGroup> iterator() {
    Random random = new Random(seed);
    List<String> serviceIds =
        Stream.generate(() -> id(random)).limit(services).collect(Collectors.toList());
    int parts = (services + SERVICES_PER_GROUP - 1) / SERVICES_PER_GROUP;
    return IntStream.rangeClosed(0, days * parts)
        .<FragmentGroup>mapToObj(
            index -> {
              int first = (index - 1) % parts * SERVICES_PER_GROUP;
              return index == 0
                  ? services(serviceIds, random)
                  : day(
                      (index - 1) / parts,
                      serviceIds.subList(first, Math.min(services, first + SERVICES_PER_GROUP)),
                      random);
            })
        .iterator();
  }

  private static MutableFragmentGroup services(List<String> ids, Random random) {
    MutableFragmentGroup group = new MutableFragmentGroup(Span.ALWAYS, Optional.empty());
    for (int i = 0; i < ids.size(); i++) {
      group.add(
          FragmentBuilder.service(
              ids.get(i), InventedLanguage.LATIN.words(random, 1) + " TV", 2 + i / 5, 1 + i % 5));
    }
    return group;
  }

  private MutableFragmentGroup day(int number, List<String> serviceIds, Random random) {
    Instant midnight = firstDay.plus(number, ChronoUnit.DAYS);
    Instant end = midnight.plus(1, ChronoUnit.DAYS);
    MutableFragmentGroup group =
        new MutableFragmentGroup(new Span(midnight, end), Optional.empty());
    for (String serviceId : serviceIds) {
      List<XmlElement> showings = new ArrayList<>();
      for (Instant start = midnight; start.isBefore(end); ) {
        Duration length =
            Duration.ofMinutes(
                Math.min(
                    MINUTES[random.nextInt(MINUTES.length)],
                    Duration.between(start, end).toMinutes()));
        String id = id(random);
        group.add(
            FragmentBuilder.content(
                id,
                serviceId,
                InventedLanguage.LATIN.words(random, 3),
                InventedLanguage.LATIN.words(random, 22 + random.nextInt(12)) + ".",
                length));
        showings.add(FragmentBuilder.showing(id, start, length));
        start = start.plus(length);
      }
      group.add(FragmentBuilder.schedule(id(random), serviceId, showings));
    }
    return group;
  }

  private static String id(Random random) {
    return String.format(Locale.ROOT, "urn:example:%016x", random.nextLong());
  }
}
