package org.airguide.api.format;

/** The issue of a list of fragments that is in force. */
public final class StoredList {
  private final String carrier;
  private final long version;
  private final DescriptorPresence presence;

  public StoredList(String carrier, long version, DescriptorPresence presence) {
    this.carrier = carrier;
    this.version = version;
    this.presence = presence;
  }

  public String carrier() {
    return carrier;
  }

  public long version() {
    return version;
  }

  public DescriptorPresence presence() {
    return presence;
  }
}
