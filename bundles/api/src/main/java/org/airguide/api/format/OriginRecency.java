package org.airguide.api.format;

/** When what is being heard of an origin was sent, beside what is kept of that. */
public enum OriginRecency {
  /** It is of a much older recording, and says nothing about what is on air. */
  EARLIER,

  CURRENT,

  /** It is of a much later recording, which may be too short to show what has left the air. */
  LATER
}
