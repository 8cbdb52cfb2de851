package org.airguide.ipdc.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.model.EsgTypes;

/** A SubList of a DeliveryList (TS 102 471 10.2). */
public final class SubList {
  /** A container or a fragment. */
  public static final class Line {
    public final boolean isContainer;

    /** Empty for a container that is made on demand. */
    public final String id;

    public final String md5;

    /** The fragments to take from a container. None means all. */
    public final List<Line> fragments = new ArrayList<>(0);

    final long version;
    final String mediaType;

    private Line(LenientElement element) throws MalformedException {
      isContainer = !element.name().endsWith("Fragment");
      id = element.attribute(isContainer ? "containerID" : "ID").orElse("");
      md5 = element.attribute("MD5").orElse("");
      version = element.number("version").orElse(0);
      mediaType = element.attribute("mimeType").orElse("").toLowerCase(Locale.ROOT);
      if (id.length() > EsgTypes.MAX_ID || md5.length() > 32 || mediaType.length() > 128) {
        throw new MalformedException("an id, a type or an MD5 in its list is too long");
      }
    }
  }

  private static final int MAX_ACCESS_POINTS = 15;

  public final long id;
  public final long version;

  /** Where the list came from. */
  public final WebAddress server;

  public final List<Line> interactive = new ArrayList<>(0);
  public final List<Line> broadcast = new ArrayList<>(0);
  public final List<String> accessPoints = new ArrayList<>(0);
  public Optional<Line> init = Optional.empty();

  final long priority;

  /** Its lines, each counted once for every 128 characters of its id. */
  int weight;

  private boolean expanded;

  SubList(long id, long version, long priority, WebAddress server) {
    this.id = id;
    this.version = version;
    this.priority = priority;
    this.server = server;
  }

  public boolean isExpanded() {
    return expanded;
  }

  /** It without its lines. */
  public SubList collapsed() {
    return new SubList(id, version, priority, server);
  }

  /** Reads its channels, and gives up once they have more lines than there is room for. */
  boolean read(XmlReader xml, int room) throws IOException {
    for (int depth = xml.depth(); xml.nextChild(depth); ) {
      List<Line> lines = xml.name().startsWith("BC") ? broadcast : interactive;
      expanded = true;
      while (xml.nextChild(depth + 1)) {
        String name = xml.name();
        if (name.equals("AccessPoint") && accessPoints.size() < MAX_ACCESS_POINTS) {
          accessPoints.add(xml.element().text().trim());
          weight += accessPoints.get(accessPoints.size() - 1).length() / 128;
        } else if (name.equals("IAInitContainer")) {
          init = Optional.of(line(xml));
        } else if (name.matches("(IA|BC|BCC?Init)Container|Fragment")) {
          Line line = line(xml);
          lines.add(line);
          while (weight <= room && xml.nextChild(depth + 2)) {
            if (xml.name().endsWith("Fragment")) {
              line.fragments.add(line(xml));
            }
          }
        }
        if (weight > room) {
          return false;
        }
      }
    }
    return true;
  }

  private Line line(XmlReader xml) throws MalformedException {
    Line line = new Line(new LenientElement(xml.tag()));
    weight += 1 + line.id.length() / 128;
    return line;
  }
}
