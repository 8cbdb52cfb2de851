package org.airguide.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Element;
import org.airguide.api.model.Languages;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.PlainDescribed;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.xml.XmlElement;

/** A service or an event of a table, with the answers for what no table says. */
public abstract class TableFragment extends RecordFragment implements PlainDescribed {
  private static final Element UNUSED = new LenientElement(XmlElement.of("", "Fragment"));

  /** What could not be read, which costs only itself. */
  protected final Map<FindingCode, String> faults = new HashMap<>(0);

  protected final Map<String, String> names = new LinkedHashMap<>(2);
  protected final Map<String, String> descriptions = new LinkedHashMap<>(2);
  protected final Map<String, String> audioLanguages = new LinkedHashMap<>(2);
  protected final List<Texts> genres = new ArrayList<>();
  protected final List<Rating> ratings = new ArrayList<>();

  protected TableFragment(FragmentRecord record) {
    super(record, UNUSED);
  }

  /** Its fields under the standard's names, and each descriptor in hexadecimal. */
  public abstract XmlElement tree();

  public final FragmentRecord record() {
    return record;
  }

  @Override
  public final Element element() {
    return new LenientElement(tree());
  }

  @Override
  public final Texts names() {
    return new Texts(names);
  }

  @Override
  public final Texts descriptions() {
    return new Texts(descriptions);
  }

  @Override
  public final Map<String, String> audioLanguages() {
    return Collections.unmodifiableMap(audioLanguages);
  }

  @Override
  public final List<Texts> genres() {
    return Collections.unmodifiableList(genres);
  }

  @Override
  public final List<Rating> ratings() {
    return Collections.unmodifiableList(ratings);
  }

  @Override
  public final List<String> icons() {
    return Collections.emptyList();
  }

  public final List<FileEntry> files() {
    return Collections.emptyList();
  }

  /**
   * Reads each descriptor of a loop. One that is damaged is left out, and one that overruns ends
   * it.
   */
  protected final void read(ByteReader loop, IoConsumer<SiDescriptor> reader) {
    List<MalformedException> overrun = new ArrayList<>(0);
    for (SiDescriptor descriptor : SiDescriptor.whole(loop, overrun)) {
      try {
        reader.accept(descriptor);
      } catch (IOException e) {
        leaveOut(e);
      }
    }
    overrun.forEach(this::leaveOut);
  }

  private void leaveOut(IOException cause) {
    faults.put(TableFinding.DESCRIPTOR, "a descriptor is left out: " + cause.getMessage());
  }

  /** Reads a language code, and gives its tag. */
  protected static String language(ByteReader in) throws MalformedException {
    return Languages.tagOf(new String(in.bytes(3), ISO_8859_1));
  }

  protected final void addAudio(String language) {
    if (!language.isEmpty()) {
      audioLanguages.put(language, language);
    }
  }

  /** An element with these attributes, given as names and values in turn, and its texts. */
  protected final XmlElement tree(String name, ByteReader descriptors, Object... attributes) {
    List<XmlElement> children = new ArrayList<>();
    names.forEach((language, text) -> children.add(node("Name", "lang", language).withText(text)));
    descriptions.forEach(
        (language, text) -> children.add(node("Description", "lang", language).withText(text)));
    genres.forEach(genre -> children.add(node("Genre").withText(genre.toString())));
    ratings.forEach(rating -> children.add(node("Rating").withText(rating.label())));
    try {
      while (descriptors.remaining() > 0) {
        XmlElement descriptor = node("Descriptor", "tag", hex(descriptors.bytes(1)));
        children.add(descriptor.withText(hex(descriptors.bytes(descriptors.u8()))));
      }
    } catch (MalformedException e) {
      children.add(node("Unreadable", "cause", String.valueOf(e.getMessage())));
    }
    return node(name, attributes).withChildren(children);
  }

  /** An element with the attributes that are not empty. */
  public static XmlElement node(String name, Object... attributes) {
    XmlElement node = XmlElement.of("", name);
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].toString().isEmpty()) {
        node = node.withAttribute(attributes[i].toString(), attributes[i + 1]);
      }
    }
    return node;
  }

  private static String hex(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (byte one : bytes) {
      text.append(Character.forDigit(one >> 4 & 15, 16)).append(Character.forDigit(one & 15, 16));
    }
    return text.toString();
  }
}
