package org.airguide.api.delivery;

/** Why an object was not delivered. A finding gives the detail. */
public enum Loss {
  /** Its session, description or recording ended before enough of it arrived. */
  INCOMPLETE,
  /** It arrived, but failed its digest, length or content encoding. */
  CORRUPT,
  /** It is past a limit, or uses a scheme that the receiver lacks. */
  REFUSED
}
