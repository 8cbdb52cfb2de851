package org.airguide.oma.element;

import static java.util.Collections.emptySet;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.xml.XmlValues;

/** A BSMSelector, with its code and roaming rules (OMA SG 5.4.1.5.2). */
public final class BsmSelector implements DescriptorMetadata.Operator {
  private final DialectElement root;
  private final List<NotificationChannel> channels;
  private final List<DescriptorMetadata.Rule> rules = new ArrayList<>();

  public BsmSelector(DialectElement root, List<NotificationChannel> channels) {
    this.root = root;
    this.channels = channels;
    root.all("RoamingRule").forEach(rule -> rules.add(new RoamingRule(rule)));
  }

  @Override
  public String id() {
    return root.attribute("id").orElse("");
  }

  /** Each code that the selector gives must be the terminal's, which may have more. */
  @Override
  public boolean matches(Map<String, String> codes) {
    if (id().equals(codes.get("id"))) {
      return true;
    }
    DialectElement filter = root.part("BSMFilterCode");
    Map<String, String> wanted = new HashMap<>(filter.attributes());
    filter.all().forEach(network -> wanted.putAll(network.attributes()));
    wanted.keySet().removeIf("type"::equalsIgnoreCase);
    Map<String, String> own = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    own.putAll(codes);
    return !wanted.isEmpty()
        && wanted.entrySet().stream()
            .allMatch(code -> meets(code.getKey(), code.getValue().trim(), own));
  }

  @Override
  public List<DescriptorMetadata.Rule> rules() {
    return rules;
  }

  @Override
  public List<NotificationChannel> channels() {
    return channels;
  }

  private static boolean meets(String name, String value, Map<String, String> own) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (!lower.endsWith("rangestart") && !lower.endsWith("rangeend")) {
      return value.equalsIgnoreCase(own.get(name));
    }
    String code =
        own.getOrDefault(lower.startsWith("networksubset") ? "networkSubsetCode" : "code", "");
    OptionalLong given = XmlValues.unsigned(code);
    OptionalLong bound = XmlValues.unsigned(value);
    return given.isPresent()
        && bound.isPresent()
        && (lower.endsWith("start")
            ? given.getAsLong() >= bound.getAsLong()
            : given.getAsLong() <= bound.getAsLong());
  }

  private static final class RoamingRule implements DescriptorMetadata.Rule {
    private final boolean allowsAll;
    private final boolean deniesAll;
    private final List<Span> times = new ArrayList<>();
    private final Map<DescriptorMetadata.Subject, Set<String>> allowed;
    private final Map<DescriptorMetadata.Subject, Set<String>> denied;

    RoamingRule(DialectElement rule) {
      allowsAll = rule.isSet("allowAll");
      deniesAll = rule.isSet("denyAll");
      rule.all("TimeFrame").forEach(frame -> times.add(frame.span("startTime", "endTime")));
      allowed = lists(rule, "Allow");
      denied = lists(rule, "Deny");
    }

    /** The table's rows call some of these elements otherwise than its head does. */
    private static Map<DescriptorMetadata.Subject, Set<String>> lists(
        DialectElement rule, String verb) {
      Map<DescriptorMetadata.Subject, Set<String>> lists =
          new EnumMap<>(DescriptorMetadata.Subject.class);
      for (DescriptorMetadata.Subject subject : DescriptorMetadata.Subject.values()) {
        String name = verb + subject.name().replace("_", "");
        lists.put(
            subject,
            Stream.concat(rule.all(name).stream(), rule.all(name + "Id").stream())
                .flatMap(list -> list.values("Id").stream())
                .collect(toSet()));
      }
      return lists;
    }

    @Override
    public List<Span> times() {
      return times;
    }

    @Override
    public boolean allowsAll() {
      return allowsAll;
    }

    @Override
    public boolean deniesAll() {
      return deniesAll;
    }

    @Override
    public Set<String> allowed(DescriptorMetadata.Subject subject) {
      return allowed.getOrDefault(subject, emptySet());
    }

    @Override
    public Set<String> denied(DescriptorMetadata.Subject subject) {
      return denied.getOrDefault(subject, emptySet());
    }
  }
}
