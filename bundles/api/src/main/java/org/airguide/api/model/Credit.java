package org.airguide.api.model;

/**
 * Someone who has a part in a programme. Its texts come from the air: escape them before display.
 */
public final class Credit {
  /** XMLTV's roles, in its order. */
  public enum Role {
    DIRECTOR,
    ACTOR,
    WRITER,
    ADAPTER,
    PRODUCER,
    COMPOSER,
    EDITOR,
    PRESENTER,
    COMMENTATOR,
    GUEST,
    OTHER
  }

  private final Role role;
  private final String name;
  private final String character;

  public Credit(Role role, String name, String character) {
    this.role = role;
    this.name = name;
    this.character = character;
  }

  public Role role() {
    return role;
  }

  public String name() {
    return name;
  }

  /** Whom an actor plays, or empty. */
  public String character() {
    return character;
  }

  @Override
  public String toString() {
    return role + " " + name + (character.isEmpty() ? "" : " as " + character);
  }
}
