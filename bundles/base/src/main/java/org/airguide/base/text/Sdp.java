package org.airguide.base.text;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.base.bytes.MalformedException;

/** A session description (RFC 4566): the session's lines, and those of each media section. */
public final class Sdp {
  /** The lines of one section. Unknown and faulty ones are kept, and harm nothing. */
  public static final class Section {
    private final List<String> lines = new ArrayList<>();

    private Section() {}

    /** The value of each line of a type, such as {@code c}. */
    public List<String> values(char type) {
      return after(type + "=");
    }

    /** The value of each {@code a=name:value} line. */
    public List<String> attribute(String name) {
      return after("a=" + name + ":");
    }

    private List<String> after(String prefix) {
      return lines.stream()
          .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
          .map(line -> line.substring(prefix.length()).trim())
          .collect(Collectors.toList());
    }
  }

  private static final int MAX_LINES = 4096;

  private final Section session = new Section();
  private final List<Section> media = new ArrayList<>();

  private Sdp() {}

  /** Whether text starts as a description does. */
  public static boolean startsLikeSdp(String text) {
    return text.replace("\uFEFF", "").trim().startsWith("v=0");
  }

  /** Reads a description, with any line ends, and indented as XML may leave it. */
  public static Sdp parse(String text) throws MalformedException {
    if (!startsLikeSdp(text)) {
      throw new MalformedException("a session description must start with v=0");
    }
    String[] lines = text.split("[\r\n]+", MAX_LINES + 1);
    checkLimit(lines.length, MAX_LINES, "lines for a session description");
    Sdp sdp = new Sdp();
    Section current = sdp.session;
    for (String line : lines) {
      if (line.trim().startsWith("m=")) {
        current = new Section();
        sdp.media.add(current);
      }
      current.lines.add(line.trim());
    }
    return sdp;
  }

  public Section session() {
    return session;
  }

  public List<Section> media() {
    return Collections.unmodifiableList(media);
  }
}
