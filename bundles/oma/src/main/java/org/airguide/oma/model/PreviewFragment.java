package org.airguide.oma.model;

import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Texts;
import org.airguide.wire.xml.Values;

/**
 * A PreviewData fragment (OMA SG 5.1.2.9). The alternative to a clip stands in for what is absent.
 */
final class PreviewFragment extends OmaFragment implements Preview {
  PreviewFragment(FragmentRecord record, Node root) {
    super(record, root);
  }

  @Override
  public Texts texts() {
    return Stream.concat(
            Stream.of(root.texts("Text")),
            root.all().stream().map(medium -> medium.texts("AlternativeText")))
        .filter(texts -> !texts.byLanguage().isEmpty())
        .findFirst()
        .orElse(root.texts("Text"));
  }

  @Override
  public Optional<String> pictureUri() {
    return pictureElement().value("PictureURI");
  }

  @Override
  public Optional<byte[]> picture() {
    return pictureElement().value("PictureData").flatMap(Values::base64);
  }

  @Override
  public Optional<String> videoUri() {
    return root.part("Video").value("VideoURI");
  }

  @Override
  public Optional<String> audioUri() {
    return root.part("Audio").value("AudioURI");
  }

  @Override
  public Optional<String> accessId() {
    return root.value("AccessReference");
  }

  private Node pictureElement() {
    return root.first("Picture")
        .orElseGet(() -> root.within("AlternativePicture").stream().findFirst().orElse(root));
  }
}
