package org.airguide.web.handler;

import java.util.StringJoiner;

/** Prometheus's text format, version 0.0.4. */
final class PrometheusText {
  private final StringBuilder text = new StringBuilder();
  private String family = "";

  /** Starts a family, to which the next samples belong. */
  PrometheusText family(String name, String type, String help) {
    family = "airguide_" + name;
    text.append("# HELP ")
        .append(family)
        .append(' ')
        .append(help)
        .append("\n# TYPE ")
        .append(family)
        .append(' ')
        .append(type)
        .append('\n');
    return this;
  }

  void gauge(String name, String help, long value) {
    family(name, "gauge", help).sample(value);
  }

  /** Labels are names and values in turn. */
  void sample(long value, String... labels) {
    StringJoiner set = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < labels.length; i += 2) {
      set.add(
          labels[i]
              + "=\""
              + labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n")
              + "\"");
    }
    text.append(family).append(set).append(' ').append(value).append('\n');
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
