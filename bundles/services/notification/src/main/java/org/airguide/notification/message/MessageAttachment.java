package org.airguide.notification.message;

import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonMap;

import org.airguide.api.model.Texts;
import org.airguide.api.notification.Attachment;

/** A file that a message names. */
public final class MessageAttachment implements Attachment {
  /** Where the interaction channel has it, or empty. */
  public final String alternative;

  private final String uri;
  private final String mediaType;
  private final String role;
  private final String language;
  private final String description;

  public MessageAttachment(String uri, String mediaType, String role) {
    this(uri, mediaType, role, "", "", "");
  }

  MessageAttachment(
      String uri,
      String mediaType,
      String role,
      String language,
      String description,
      String alternative) {
    this.uri = uri;
    this.mediaType = mediaType;
    this.role = role;
    this.language = language;
    this.description = description;
    this.alternative = alternative;
  }

  /** Whether a Content-Location names it. Either of the two may be relative. */
  public boolean isAt(String location) {
    return !location.isEmpty()
        && (uri.equals(location) || uri.endsWith("/" + location) || location.endsWith("/" + uri));
  }

  @Override
  public String uri() {
    return uri;
  }

  @Override
  public String mediaType() {
    return mediaType;
  }

  @Override
  public String role() {
    return role;
  }

  @Override
  public String language() {
    return language;
  }

  @Override
  public Texts descriptions() {
    return new Texts(description.isEmpty() ? emptyMap() : singletonMap(language, description));
  }
}
