package org.airguide.api.guide;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;

/** Who is asking. Start from {@link #ANYONE}. The guide stores none of it. */
public final class Viewer {
  public static final Viewer ANYONE = new Viewer();

  // Each is set only on a fresh copy, before that is handed out.
  private List<String> languages = Collections.emptyList();
  private List<Key> order = Collections.emptyList();
  private Map<String, Integer> ratingLimits = Collections.emptyMap();
  private Map<String, String> profile = Collections.emptyMap();
  private List<String> acceptedTerms = Collections.emptyList();
  private List<Key> owned = Collections.emptyList();
  private String currency = "";
  private String operator = "";

  private Viewer() {}

  /** Language tags, best first, for texts and for sound. */
  public Viewer withLanguages(List<String> tags) {
    return changed(copy -> copy.languages = copyOf(tags));
  }

  /** Services to list first, in this order. */
  public Viewer withOrder(List<Key> services) {
    return changed(copy -> copy.order = copyOf(services));
  }

  /**
   * The strictest level allowed in a {@link Rating} system, such as an age. An age limit also
   * judges the other systems, and bars a rating that it does not understand.
   */
  public Viewer withRatingLimit(String system, int level) {
    return changed(copy -> copy.ratingLimits = plus(ratingLimits, system, level));
  }

  /**
   * A fact that the viewer chose to give, such as {@code age}. Only given facts filter anything.
   */
  public Viewer withProfile(String attribute, String value) {
    return changed(copy -> copy.profile = plus(profile, attribute, value));
  }

  /** The ids of the terms of use that the viewer has consented to. */
  public Viewer withAcceptedTerms(List<String> ids) {
    return changed(copy -> copy.acceptedTerms = copyOf(ids));
  }

  /** The purchase items that the viewer has bought. */
  public Viewer withOwned(List<Key> items) {
    return changed(copy -> copy.owned = copyOf(items));
  }

  /** An ISO 4217 code. */
  public Viewer withCurrency(String code) {
    return changed(copy -> copy.currency = code);
  }

  /** The operator's code or name, such as its mobile country and network codes run together. */
  public Viewer withOperator(String code) {
    return changed(copy -> copy.operator = code);
  }

  public List<String> languages() {
    return languages;
  }

  public List<Key> order() {
    return order;
  }

  public Map<String, Integer> ratingLimits() {
    return ratingLimits;
  }

  public Map<String, String> profile() {
    return profile;
  }

  public List<String> acceptedTerms() {
    return acceptedTerms;
  }

  public List<Key> owned() {
    return owned;
  }

  /** Empty unless set. */
  public String currency() {
    return currency;
  }

  /** Empty unless set. */
  public String operator() {
    return operator;
  }

  private static <T> List<T> copyOf(List<T> values) {
    return Collections.unmodifiableList(new ArrayList<>(values));
  }

  private static <V> Map<String, V> plus(Map<String, V> map, String key, V value) {
    Map<String, V> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    more.putAll(map);
    more.put(key, value);
    return Collections.unmodifiableMap(more);
  }

  private Viewer changed(Consumer<Viewer> change) {
    Viewer copy = new Viewer();
    copy.languages = languages;
    copy.order = order;
    copy.ratingLimits = ratingLimits;
    copy.profile = profile;
    copy.acceptedTerms = acceptedTerms;
    copy.owned = owned;
    copy.currency = currency;
    copy.operator = operator;
    change.accept(copy);
    return copy;
  }
}
