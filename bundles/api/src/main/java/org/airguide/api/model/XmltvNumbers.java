package org.airguide.api.model;

import java.util.Map;
import java.util.OptionalInt;

/**
 * Reads XMLTV's system {@code xmltv_ns}, which counts from 0: {@code 1.4/6.} is season 2, number 5.
 */
final class XmltvNumbers {
  private XmltvNumbers() {}

  static OptionalInt field(Map<String, String> numbers, int index) {
    String all = numbers.get("xmltv_ns");
    String[] fields = all == null ? new String[0] : all.split("\\.", -1);
    String digits = index < fields.length ? fields[index].split("/", -1)[0].trim() : "";
    return digits.isEmpty() || digits.length() > 8 || !digits.chars().allMatch(Character::isDigit)
        ? OptionalInt.empty()
        : OptionalInt.of(Integer.parseInt(digits) + 1);
  }
}
