package org.airguide.interactivity;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Texts;
import org.jspecify.annotations.Nullable;

/**
 * One step of a run, in the form that suits the device. Two are equal if nothing need be redrawn.
 */
final class StepPrompt implements Prompt {
  private final ViewerSession session;
  private final Interactivity source;
  private final DocumentPlayback run;
  private final int turn;
  private final MediaObjectGroup group;
  private final Optional<MediaAlternative> shown;
  private final boolean open;
  private final List<DispatchDraft> drafts = new ArrayList<>();

  StepPrompt(
      ViewerSession session,
      Interactivity source,
      DocumentPlayback run,
      MediaObjectGroup group,
      Optional<MediaAlternative> shown,
      Capabilities device) {
    this.session = session;
    this.source = source;
    this.run = run;
    this.turn = run.turn();
    this.group = group;
    this.shown = shown;
    this.open = !group.isClosed(session.clock.now());
    shown
        .filter(DispatchTemplate.class::isInstance)
        .ifPresent(template -> drafts.addAll(((DispatchTemplate) template).drafts));
    drafts.removeIf(draft -> !draft.suits(device));
  }

  @Override
  public Interactivity source() {
    return source;
  }

  @Override
  public String documentId() {
    return run.document.key.id();
  }

  @Override
  public String stepId() {
    return group.id;
  }

  @Override
  public Prompt.Form form() {
    return shown.map(one -> one.form).orElse(Prompt.Form.TEXT);
  }

  @Override
  public Texts descriptions() {
    return shown.map(one -> one.descriptions).orElse(group.alternativeText);
  }

  @Override
  public List<Prompt.MediaObject> objects() {
    List<Prompt.MediaObject> objects = new ArrayList<>();
    shown
        .filter(MediaObjectSet.class::isInstance)
        .map(MediaObjectSet.class::cast)
        .ifPresent(
            set ->
                set.objects.forEach(
                    (path, type) ->
                        objects.add(
                            path.equals(set.start) ? 0 : objects.size(),
                            object(run.document.prefixOf(set), path, type))));
    return objects;
  }

  @Override
  public List<Prompt.Choice> choices() {
    return drafts.stream().map(draft -> draft.choice(session.settings)).collect(toList());
  }

  @Override
  public Optional<Instant> deadline() {
    return group.deadline;
  }

  @Override
  public boolean takesInput() {
    return open;
  }

  @Override
  public Duration backOff() {
    return group.backOff(source, ThreadLocalRandom.current().nextDouble());
  }

  @Override
  public boolean act() {
    boolean taken;
    synchronized (session) {
      taken = run.act(turn, session.clock.now());
    }
    session.changed.run();
    return taken;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StepPrompt && parts().equals(((StepPrompt) other).parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  private List<Object> parts() {
    return Arrays.asList(source.key(), source.version(), run, turn, shown, open, drafts);
  }

  private Prompt.MediaObject object(String prefix, String path, String type) {
    return new Prompt.MediaObject() {
      @Override
      public String path() {
        return path;
      }

      @Override
      public String mediaType() {
        return type;
      }

      @Override
      public InputStream open() throws IOException {
        return session
            .documents
            .media
            .open(prefix + path)
            .orElseThrow(() -> new IOException(path + " is no longer kept"));
      }
    };
  }
}
