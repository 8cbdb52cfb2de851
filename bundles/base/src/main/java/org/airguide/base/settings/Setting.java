package org.airguide.base.settings;

import java.math.BigDecimal;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.base.ip.AddressRange;
import org.airguide.base.ip.SocketAddresses;
import org.airguide.base.text.AreaSyntax;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;

/**
 * One setting's declaration: an {@code AD} element of OSGi Metatype (Compendium 105.7). Attributes
 * of our own namespace say what Metatype cannot: a {@code syntax}, or a {@code pattern} with what
 * is {@code expected}, and whether the setting is {@code essential}.
 */
public final class Setting {
  private static final String OURS = "{urn:airguide:settings:1}";
  private static final int LONGEST_VALUE = 4096;

  /** In a name, {@code *} stands for one step of a path, and {@code **} for all that follows. */
  public final String name;

  /** Metatype's word: String, Long, Boolean or Password. */
  public final String type;

  private final XmlElement element;

  Setting(XmlElement element) {
    this.element = element;
    name = attribute("id");
    type = attribute("type");
  }

  public String description() {
    return attribute("description");
  }

  public boolean isList() {
    return !attribute("cardinality").isEmpty();
  }

  public boolean isSecret() {
    return type.equals("Password");
  }

  public boolean isRequired() {
    return !attribute("required").equals("false");
  }

  /** Whether its default could do harm in place of what was meant, as for a proxy. */
  public boolean isEssential() {
    return isRequired() || !attribute(OURS + "essential").isEmpty();
  }

  public List<String> defaults() {
    String text = attribute("default");
    return text.isEmpty() ? Collections.emptyList() : Arrays.asList(text.split(",", -1));
  }

  /** The values that it takes, in words, or an empty text for any. */
  public String expected() {
    if (!options().isEmpty()) {
      return "one of " + String.join(", ", options());
    } else if (type.equals("Long")) {
      return attribute("max").isEmpty()
          ? "a whole number, " + attribute("min") + " or more"
          : "a whole number from " + attribute("min") + " to " + attribute("max");
    }
    return attribute(OURS + "expected");
  }

  /** Its name with the steps of a given one in place of the stars. */
  String nameLike(String given) {
    if (name.indexOf('*') < 0) {
      return name;
    }
    String[] steps = name.split("/", -1);
    String[] typed = given.split("/", steps.length);
    for (int i = 0; i < steps.length && i < typed.length; i++) {
      if (steps[i].equals("*")) {
        steps[i] = typed[i].split("/", 2)[0];
      } else if (steps[i].endsWith("**") && typed[i].startsWith(steps[i].replace("*", ""))) {
        steps[i] = typed[i];
      }
    }
    return String.join("/", steps);
  }

  /**
   * A value in its plain form: a number in decimal, and a choice in lower case.
   *
   * @throws IllegalArgumentException with the words that follow the name in a message
   */
  String accept(String value) {
    String word = value.toLowerCase(Locale.ROOT);
    if (value.length() > LONGEST_VALUE) {
      throw new IllegalArgumentException("is past the limit of " + LONGEST_VALUE + " characters");
    } else if (!options().isEmpty()) {
      if (!options().contains(word)) {
        throw wrong(value, nearestOption(word));
      }
      return word;
    } else if (type.equals("Long")) {
      return Long.toString(number(value));
    } else if (!attribute(OURS + "pattern").isEmpty()
        && !value.matches(attribute(OURS + "pattern"))) {
      throw wrong(value, Optional.empty());
    } else if (attribute(OURS + "syntax").equals("area") && !AreaSyntax.isArea(value)) {
      throw wrong(value, Optional.empty());
    }
    try {
      checkSyntax(value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("must be " + expected() + ": " + causeOf(value, e), e);
    }
    return value;
  }

  /** What a parser says of a value, unless it could repeat a password that was typed into a URL. */
  static String causeOf(String value, IllegalArgumentException refusal) {
    String shown = withoutLogin(value);
    return shown.equals(value) ? String.valueOf(refusal.getMessage()) : "not '" + shown + "'";
  }

  /** In a {@code udp://} address, what comes before the '@' is a source. */
  private static String withoutLogin(String value) {
    return value.matches("(?is)(\\w+=)?(udp|rtp)://.*")
        ? value
        : value.replaceFirst("(?s)^(\\w+://)?.*@", "$1...@");
  }

  private long number(String value) {
    long least = Long.parseLong(attribute("min"));
    long most = element.attribute("max").map(Long::valueOf).orElse(Long.MAX_VALUE);
    Optional<Long> exact =
        value.matches("\\d{1,18}")
            ? Optional.of(Long.valueOf(value))
            : value.matches("0[xX]\\p{XDigit}{1,15}")
                ? Optional.of(Long.decode(value))
                : Optional.empty();
    if (exact.isPresent() && exact.get() >= least && exact.get() <= most) {
      return exact.get();
    }
    throw wrong(
        value,
        (exact.isPresent() ? exact : amount(value))
            .map(meant -> Long.toString(Math.max(least, Math.min(most, meant)))));
  }

  /** What a number with a sign, a fraction or a unit of bytes comes nearest to. */
  private static Optional<Long> amount(String value) {
    Matcher parts =
        Pattern.compile("(?i)(-?\\d{1,9}(?:\\.\\d{1,9})?(?:e\\d)?) ?(?:([kmg])i?b)?")
            .matcher(value);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int power =
        parts.group(2) == null ? 0 : " kmg".indexOf(parts.group(2).toLowerCase(Locale.ROOT));
    return Optional.of(
        Math.round(new BigDecimal(parts.group(1)).doubleValue() * (1L << (10 * power))));
  }

  private Optional<String> nearestOption(String word) {
    return type.equals("Boolean") && word.matches("yes|on|1|no|off|0")
        ? Optional.of(Boolean.toString(word.matches("yes|on|1")))
        : Spelling.nearest(word, options());
  }

  private void checkSyntax(String value) {
    switch (attribute(OURS + "syntax")) {
      case "path":
        Paths.get(value);
        break;
      case "flow":
        Flow.parse(value);
        break;
      case "url":
        WebAddress.configured(value);
        break;
      case "entryPoint":
        EntryPoint.parse(value);
        break;
      case "source":
        if (!Paths.get(value).isAbsolute()) {
          checkChannel(value);
        }
        break;
      case "channel":
        checkChannel(value);
        break;
      case "namedFlow":
        Flow.parse(value.split("=", 2)[1]);
        break;
      case "range":
        if (!AddressRange.isHostName(value)) {
          new AddressRange(value);
        }
        break;
      case "socket":
        SocketAddresses.parse(value, 0);
        break;
      default:
        break;
    }
  }

  private static void checkChannel(String value) {
    if (WebAddress.isWeb(value)) {
      WebAddress.configured(value);
    } else {
      SessionRequest.parse(value);
    }
  }

  private List<String> options() {
    if (type.equals("Boolean")) {
      return Arrays.asList("true", "false");
    }
    List<String> options = new ArrayList<>();
    element.children("Option").forEach(one -> one.attribute("value").ifPresent(options::add));
    return options;
  }

  private IllegalArgumentException wrong(String value, Optional<String> nearest) {
    return new IllegalArgumentException(
        "must be "
            + expected()
            + (isSecret() ? "" : ", not '" + UntrustedText.excerpt(withoutLogin(value)) + "'")
            + nearest.map(meant -> "; the nearest is " + meant).orElse(""));
  }

  private String attribute(String key) {
    return element.attribute(key).orElse("");
  }
}
