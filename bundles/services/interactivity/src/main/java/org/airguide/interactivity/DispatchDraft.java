package org.airguide.interactivity;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Dispatch;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Texts;
import org.airguide.base.text.PercentEncoding;

/** A message, call or link with its placeholders still in it. */
final class DispatchDraft {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\$(userid|deviceid|userinput|text)\\$");

  final String scheme;
  final List<String> recipients;
  Texts labels = new Texts(emptyMap());
  List<String> copies = emptyList();
  List<String> blindCopies = emptyList();
  String subject = "";
  String body = "";

  /** A call's URI, or a link's up to its path. */
  String address = "";

  /** The rest of a link. Only there may a placeholder stand, so that none can change the host. */
  String path = "";

  /** What stands for {@code $text$}, if the template gives it. */
  Optional<String> text = Optional.empty();

  DispatchDraft(String scheme, List<String> recipients) {
    this.scheme = scheme;
    this.recipients = Collections.unmodifiableList(recipients);
  }

  boolean suits(Capabilities device) {
    String way = scheme.matches("sips|https") ? scheme.substring(0, scheme.length() - 1) : scheme;
    return device.schemes().isEmpty() || device.schemes().stream().anyMatch(way::equalsIgnoreCase);
  }

  Prompt.Choice choice(InteractivitySettings settings) {
    return new Prompt.Choice() {
      @Override
      public Texts labels() {
        return labels;
      }

      @Override
      public boolean takesInput() {
        return mentions("userinput");
      }

      @Override
      public Dispatch dispatch(String input) {
        Map<String, String> values = new HashMap<>();
        values.put("userid", settings.userId);
        values.put("deviceid", settings.deviceId);
        values.put("userinput", input);
        text.ifPresent(words -> values.put("text", words));
        return new Filled(values);
      }
    };
  }

  private boolean mentions(String name) {
    return Stream.of(subject, body, path).anyMatch(part -> part.contains("$" + name + "$"));
  }

  private final class Filled implements Dispatch {
    private final Map<String, String> values;

    Filled(Map<String, String> values) {
      this.values = values;
    }

    @Override
    public String uri() {
      if (!address.isEmpty()) {
        return address + fill(path, PercentEncoding::encode);
      }
      StringJoiner fields = new StringJoiner("&", "?", "").setEmptyValue("");
      BiConsumer<String, String> field =
          (name, value) -> {
            if (!value.isEmpty()) {
              fields.add(name + "=" + value);
            }
          };
      field.accept("cc", list(copies));
      field.accept("bcc", list(blindCopies));
      field.accept("subject", PercentEncoding.encode(subject()));
      field.accept("body", PercentEncoding.encode(body()));
      return scheme
          + ":"
          + (scheme.equals("sms")
              ? String.join(",", recipients).replace("#", "%23")
              : list(recipients))
          + fields;
    }

    @Override
    public List<String> recipients() {
      return recipients;
    }

    @Override
    public List<String> copies() {
      return Collections.unmodifiableList(copies);
    }

    @Override
    public List<String> blindCopies() {
      return Collections.unmodifiableList(blindCopies);
    }

    @Override
    public String subject() {
      return fill(subject, UnaryOperator.identity()).replaceAll("[\\p{Cc}\\u2028\\u2029]+", " ");
    }

    @Override
    public String body() {
      return fill(body, UnaryOperator.identity());
    }

    @Override
    public boolean identifies() {
      return Stream.of("userid", "deviceid")
          .anyMatch(name -> mentions(name) && !values.getOrDefault(name, "").isEmpty());
    }

    private String list(List<String> addresses) {
      return addresses.stream()
          .map(one -> PercentEncoding.encode(one).replace("%40", "@"))
          .collect(joining(","));
    }

    /** In one pass, so that a value which looks like a placeholder stays as it is. */
    private String fill(String template, UnaryOperator<String> escape) {
      StringBuilder out = new StringBuilder();
      int done = 0;
      for (Matcher found = PLACEHOLDER.matcher(template); found.find(); done = found.end()) {
        String value = values.get(found.group(1));
        out.append(template, done, found.start())
            .append(value == null ? found.group() : escape.apply(value));
      }
      return out.append(template, done, template.length()).toString();
    }
  }
}
