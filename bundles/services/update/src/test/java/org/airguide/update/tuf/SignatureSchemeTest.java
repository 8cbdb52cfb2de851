package org.airguide.update.tuf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.EdECPrivateKey;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The JDK's own providers are the other side. */
class SignatureSchemeTest {
  @Property(tries = 40, seed = "8032")
  void agreesWithTheJdkBothWaysAndCatchesAFlippedBit(
      @ForAll SignatureScheme scheme, @ForAll long seed) throws Exception {
    boolean edwards = scheme == SignatureScheme.ED25519;
    SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
    random.setSeed(ByteBuffer.allocate(8).putLong(seed).array());
    KeyPairGenerator generator = KeyPairGenerator.getInstance(edwards ? "Ed25519" : "EC");
    generator.initialize(edwards ? 255 : 256, random);
    KeyPair pair = generator.generateKeyPair();
    byte[] secret =
        edwards
            ? ((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow()
            : ((ECPrivateKey) pair.getPrivate()).getS().toByteArray();
    byte[] message = new byte[random.nextInt(300)];
    random.nextBytes(message);
    Signature jdk = Signature.getInstance(edwards ? "Ed25519" : "SHA256withECDSA");
    jdk.initSign(pair.getPrivate(), random);
    jdk.update(message);
    byte[] theirs = jdk.sign();
    byte[] point = scheme.point(scheme.publicText(secret));

    assertThat(pair.getPublic().getEncoded()).endsWith(point);
    assertThat(scheme.verifies(point, message, theirs)).isTrue();
    jdk.initVerify(pair.getPublic());
    jdk.update(message);
    assertThat(jdk.verify(scheme.sign(secret, message))).isTrue();
    assertThat(
            scheme.verifies(point, message, Arrays.copyOf(theirs, random.nextInt(theirs.length))))
        .isFalse();
    theirs[random.nextInt(theirs.length)] ^= (byte) (1 << random.nextInt(8));
    assertThat(scheme.verifies(point, message, theirs)).isFalse();
  }

  @Test
  void aKeyOfSmallOrderIsOfNoUse() {
    assertThat(SignatureScheme.ED25519.point("01" + "00".repeat(31))).isEmpty();
    assertThat(SignatureScheme.ECDSA.point("no key")).isEmpty();
  }
}
