package org.airguide.viewer;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.jspecify.annotations.Nullable;

/** What a service is known by once its key may have changed. */
final class ServiceIdentity {
  private static final Pattern DVB_URL =
      Pattern.compile("(?i)dvb://0*([0-9a-f]{1,4})\\.0*([0-9a-f]{1,4})\\.0*([0-9a-f]{1,4})/?");
  private static final int LONGEST_TEXT = 256;

  final Key key;

  /** Each is empty if the guide gives none. A DVB triplet has one spelling. */
  final String globalId;

  final String name;
  final String channel;

  /** Whether another service had its name, and whether that one had its number too. */
  boolean sharesName;

  boolean sharesNumber;

  ServiceIdentity(Service service) {
    key = service.key();
    String id = service.globalId().orElse("");
    Matcher triplet = DVB_URL.matcher(id);
    globalId =
        triplet.matches()
            ? triplet.replaceFirst("dvb://$1.$2.$3").toLowerCase(Locale.ROOT)
            : cut(id);
    name = cut(service.names().toString());
    channel = cut(service.channel().orElse(""));
  }

  ServiceIdentity(FieldReader in) {
    key = new Key(in.text(), in.text());
    globalId = in.text();
    name = in.text();
    channel = in.text();
    int shares = in.u8();
    sharesName = shares > 0;
    sharesNumber = shares > 1;
  }

  static String cut(String text) {
    return text.length() <= LONGEST_TEXT
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_TEXT / 2));
  }

  void write(FieldWriter out) {
    out.text(key.origin()).text(key.id()).text(globalId).text(name).text(channel);
    out.u8(sharesNumber ? 2 : sharesName ? 1 : 0);
  }

  boolean isTriplet() {
    return globalId.startsWith("dvb://");
  }

  /** Where a name means one service: its origin, or all of a DVB network's multiplexes. */
  String scopedName() {
    return (isTriplet() ? globalId.substring(0, globalId.indexOf('.') + 1) : key.origin())
        + "\n"
        + name.toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof ServiceIdentity)) {
      return false;
    }
    ServiceIdentity that = (ServiceIdentity) other;
    return key.equals(that.key)
        && globalId.equals(that.globalId)
        && name.equals(that.name)
        && channel.equals(that.channel)
        && sharesName == that.sharesName
        && sharesNumber == that.sharesNumber;
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
