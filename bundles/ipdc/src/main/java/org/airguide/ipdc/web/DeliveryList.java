package org.airguide.ipdc.web;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.airguide.api.http.WebAddress;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlReader;

/** A DeliveryList (TS 102 471 10.2). Sub-lists that it has no room for are left collapsed. */
public final class DeliveryList {
  public static final String NAMESPACE = "urn:dvb:ipdc:esgdl:2008";

  private static final int MAX_SUB_LISTS = 4096;
  private static final int MAX_LINES = 20_000;

  public final long version;
  public final Optional<Instant> expires;
  public final long windowSeconds;

  /** In order of priority. */
  public final List<SubList> subLists = new ArrayList<>();

  private DeliveryList(Tag root) throws MalformedException {
    if (!root.is("DeliveryList")) {
      throw new MalformedException(
          "its answer is a " + Text.excerpt(root.name()) + ", and no DeliveryList");
    }
    version = required(root, "lastupdated");
    expires = root.value("expirationDate").flatMap(Values::time);
    windowSeconds = root.number("expirationWindow").orElse(0);
  }

  /**
   * Reads a list.
   *
   * @param wanted the one sub-list whose lines count, or -1 for all
   */
  public static DeliveryList read(XmlReader xml, InputStream in, long wanted, WebAddress server)
      throws IOException {
    xml.open(in);
    DeliveryList list = new DeliveryList(new Tag(xml.tag()));
    // Half is kept for the sub-list that is asked for later.
    int room = wanted < 0 ? MAX_LINES / 2 : MAX_LINES;
    while (xml.nextChild(1)) {
      Tag tag = new Tag(xml.tag());
      if (!tag.is("SubList")) {
        continue;
      } else if (list.subLists.size() == MAX_SUB_LISTS) {
        throw new MalformedException("past the limit of " + MAX_SUB_LISTS + " sub-lists");
      }
      SubList sub =
          new SubList(
              required(tag, "subListID"),
              required(tag, "lastupdatedSL"),
              tag.number("priority").orElse(Long.MAX_VALUE),
              server);
      boolean whole = (wanted < 0 || wanted == sub.id) && sub.read(xml, room);
      if (!whole && wanted == sub.id) {
        throw new MalformedException(
            "sub-list " + wanted + " is past the limit of " + MAX_LINES + " lines");
      }
      room -= whole ? sub.weight : 0;
      list.subLists.add(whole ? sub : sub.collapsed());
    }
    xml.end();
    list.subLists.sort(Comparator.comparingLong(sub -> sub.priority));
    return list;
  }

  private static long required(Tag tag, String name) throws MalformedException {
    return tag.number(name)
        .orElseThrow(() -> new MalformedException("its " + tag.name() + " has no " + name));
  }
}
