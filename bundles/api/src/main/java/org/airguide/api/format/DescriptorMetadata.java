package org.airguide.api.format;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationChannel;
import org.osgi.annotation.versioning.ConsumerType;

/** What a descriptor says beside its list of fragments. */
@ConsumerType
public interface DescriptorMetadata {
  /** What a roaming rule can name. */
  enum Subject {
    /** By its global id, as are the next two. */
    SERVICE,
    CONTENT,
    PURCHASE_ITEM,
    /** By its fragment's id. */
    PURCHASE_DATA
  }

  /** An operator that fragments are declared for, under its id. */
  @ConsumerType
  interface Operator {
    String id();

    /** Whether a terminal's codes, by the standard's names for them, are this operator's. */
    boolean matches(Map<String, String> codes);

    /** What another operator's subscribers may be shown. */
    List<Rule> rules();

    /** The notifications for its own subscribers. */
    List<NotificationChannel> channels();
  }

  /** A roaming rule. */
  @ConsumerType
  interface Rule {
    /** When it applies. None means always. */
    List<Span> times();

    boolean allowsAll();

    boolean deniesAll();

    Set<String> allowed(Subject subject);

    Set<String> denied(Subject subject);
  }

  /** The general notifications. */
  List<NotificationChannel> channels();

  List<Operator> operators();
}
