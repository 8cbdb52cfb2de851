package org.airguide.bench.guide;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.FileReplacement;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TransportStreamFile;
import org.airguide.headend.source.InventedLanguage;
import org.airguide.headend.source.MutableFragmentGroup;
import org.airguide.headend.source.SeededGuide;
import org.airguide.soak.RollingHeadEnd;
import org.airguide.writers.eit.EitWriter;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.oma.OmaWriter;

/** A guide to measure: a size, and traits that change it, as in {@code large+small-units+ipdc}. */
final class Shape {
  static final List<String> TRAITS =
      Arrays.asList("small-units", "real", "long", "short", "languages", "ipdc", "eit");

  /** When each guide is sent. It is fixed, so that a kept capture does not age. */
  static final Instant SENT = RollingHeadEnd.START;

  private static final List<InventedLanguage> SECOND_LANGUAGES =
      Arrays.asList(
          new InventedLanguage(
              "pl", "b c ć d g k ł m n p r s ś w z ż cz sz prz", "a ą e ę i o ó u y ie ań", " "),
          new InventedLanguage("ru", letters('б', 'щ'), "а е и о у ы я ов ен ий ар ет", " "),
          new InventedLanguage("ar", letters('ب', 'غ'), "ا و ي ل م ن ه ان ول يم", " "),
          new InventedLanguage("hi", letters('क', 'न'), " ा ि ी ु ू े ो ार ेल", " "),
          new InventedLanguage("th", letters('ก', 'ฮ'), "า ะ ี ู ำ าน ิง ัน", ""),
          new InventedLanguage("zh", letters('\u4e00', '\u5bab'), "", ""));

  private final String name;
  private final List<String> words;

  Shape(String name) {
    this.name = name;
    words = Arrays.asList(name.split("\\+", -1));
    if (!words.get(0).matches("usual|large")
        || !TRAITS.containsAll(words.subList(1, words.size()))) {
      throw new IllegalArgumentException(
          "a shape is usual or large, with any of +" + String.join(" +", TRAITS) + "; not " + name);
    }
  }

  boolean has(String word) {
    return words.contains(word);
  }

  /** Whether it is the usual or the large guide itself. */
  boolean isPlain() {
    return words.size() == 1;
  }

  /** The same programmes as OMA, which give it its floor. */
  Shape asOma() {
    return new Shape(name.replace("+ipdc", "").replace("+eit", ""));
  }

  String heap() {
    return has("large") ? "-Xmx32m" : "-Xmx16m";
  }

  /** Records one round of it. */
  void send(Path capture) throws IOException, InterruptedException {
    if (has("eit")) {
      sendTables(capture);
      return;
    }
    GuideWriter writer = has("ipdc") ? new IpdcWriter() : new OmaWriter();
    SendOptions options = new SendOptions(writer.dialects().get(0), RollingHeadEnd.FLOW);
    try (EditionPublisher publisher = new EditionPublisher(writer, options, () -> SENT);
        FileReplacement file = FileReplacement.withFolder(capture)) {
      publisher.publish(groups());
      try (Transmission out = new PcapTransmitter().open(file.part().toString())) {
        new CarouselBroadcast(publisher, SENT).send(out, 1, round -> {});
      }
      file.commit();
    }
  }

  private void sendTables(Path stream) throws IOException, InterruptedException {
    EitWriter writer = new EitWriter(Collections.emptyMap());
    SendOptions options = new SendOptions(writer.dialect(), RollingHeadEnd.FLOW);
    try (TableBroadcast broadcast =
            new TableBroadcast(
                writer, options, Optional.of(SENT), OptionalInt.empty(), warning -> {});
        FileReplacement file = FileReplacement.withFolder(stream)) {
      broadcast.publish(groups());
      try (Transmission out = new TransportStreamFile().open(file.part().toString())) {
        broadcast.send(out, 1, round -> {});
      }
      file.commit();
    }
  }

  private Iterable<FragmentGroup> groups() throws IOException {
    SeededGuide seeded = has("large") ? SeededGuide.large(SENT) : SeededGuide.usual(SENT);
    UnaryOperator<XmlElement> contents = has("real") ? new RealContents() : this::withTexts;
    return asOma().isPlain()
        ? seeded
        : StreamSupport.stream(seeded.spliterator(), false)
            .flatMap(group -> reshape(group, contents))
            .collect(Collectors.toList());
  }

  /** A small unit has one day of one service, which its Schedule ends. */
  private Stream<FragmentGroup> reshape(FragmentGroup group, UnaryOperator<XmlElement> contents) {
    XmlReader xml = new XmlReader();
    List<FragmentGroup> units = new ArrayList<>();
    MutableFragmentGroup unit = new MutableFragmentGroup(group.span(), Optional.empty());
    for (byte[] bytes : group.fragments().values()) {
      XmlElement fragment;
      try {
        fragment = xml.document(bytes);
      } catch (MalformedException e) {
        throw new IllegalStateException(e);
      }
      if (unit.fragments().isEmpty()) {
        units.add(unit);
      }
      unit.add(fragment.name().equals("Content") ? contents.apply(fragment) : fragment);
      if (has("small-units") && fragment.name().equals("Schedule")) {
        unit = new MutableFragmentGroup(group.span(), Optional.empty());
      }
    }
    return units.stream();
  }

  private XmlElement withTexts(XmlElement content) {
    Random random = new Random(content.attribute("id").orElse("").hashCode());
    XmlElement service = content.children("ServiceReference").get(0);
    List<InventedLanguage> languages = new ArrayList<>();
    languages.add(InventedLanguage.LATIN);
    if (has("languages")) {
      int hash = service.attribute("idRef").orElse("").hashCode();
      languages.add(SECOND_LANGUAGES.get(Math.floorMod(hash, SECOND_LANGUAGES.size())));
    }
    int length = has("long") ? 150 + random.nextInt(200) : 22 + random.nextInt(12);
    List<XmlElement> parts = new ArrayList<>();
    parts.add(service);
    languages.forEach(language -> parts.add(language.element("Name", random, 3)));
    if (!has("short")) {
      languages.forEach(language -> parts.add(language.element("Description", random, length)));
    }
    parts.addAll(content.children("Length"));
    return content.withChildren(parts);
  }

  private static String letters(char first, char last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(letter -> String.valueOf((char) letter))
        .collect(Collectors.joining(" "));
  }

  @Override
  public String toString() {
    return name;
  }
}
