package org.airguide.ipdc.http;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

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

  private DeliveryList(LenientElement root) throws MalformedException {
    if (!root.is("DeliveryList")) {
      throw new MalformedException(
          "its answer is a " + UntrustedText.excerpt(root.name()) + ", and no DeliveryList");
    }
    version = required(root, "lastupdated");
    expires = root.value("expirationDate").flatMap(XmlValues::time);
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
    DeliveryList list = new DeliveryList(new LenientElement(xml.tag()));
    // Half is kept for the sub-list that is asked for later.
    int room = wanted < 0 ? MAX_LINES / 2 : MAX_LINES;
    while (xml.nextChild(1)) {
      LenientElement element = new LenientElement(xml.tag());
      if (!element.is("SubList")) {
        continue;
      } else if (list.subLists.size() == MAX_SUB_LISTS) {
        throw new MalformedException("past the limit of " + MAX_SUB_LISTS + " sub-lists");
      }
      SubList sub =
          new SubList(
              required(element, "subListID"),
              required(element, "lastupdatedSL"),
              element.number("priority").orElse(Long.MAX_VALUE),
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

  private static long required(LenientElement element, String name) throws MalformedException {
    return element
        .number(name)
        .orElseThrow(() -> new MalformedException("its " + element.name() + " has no " + name));
  }
}
