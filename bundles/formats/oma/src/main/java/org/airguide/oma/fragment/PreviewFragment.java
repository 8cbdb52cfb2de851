package org.airguide.oma.fragment;

import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Texts;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;

/**
 * A PreviewData fragment (OMA SG 5.1.2.9). The alternative to a clip stands in for what is absent.
 */
final class PreviewFragment extends OmaFragment implements Preview {
  PreviewFragment(FragmentRecord record, DialectElement root) {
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
    return pictureElement().value("PictureData").flatMap(XmlValues::base64);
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

  private DialectElement pictureElement() {
    return root.first("Picture")
        .orElseGet(() -> root.within("AlternativePicture").stream().findFirst().orElse(root));
  }
}
