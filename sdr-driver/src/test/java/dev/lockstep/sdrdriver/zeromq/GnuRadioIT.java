package dev.lockstep.sdrdriver.zeromq;

import static dev.lockstep.flowgraph.StreamType.BYTE;
import static dev.lockstep.flowgraph.StreamType.COMPLEX;
import static dev.lockstep.flowgraph.StreamType.REAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.StreamType;
import dev.lockstep.sdrdriver.zeromq.ZeroMqLink.Pattern;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Samples go out to real GNU Radio, which makes one exact change to each, and come back. */
@Timeout(120)
class GnuRadioIT {
  @TempDir Path home;

  private <B> B throughGnuRadio(
      StreamType<B> type, B items, Pattern pattern, String key, boolean tags) throws Exception {
    ZeroMqLink out = new ZeroMqLink(Loopback.freePort(), pattern, true, key);
    ZeroMqLink in = new ZeroMqLink(Loopback.freePort(), pattern, false, key);
    String script = Path.of(getClass().getResource("/zeromq/relay.py").toURI()).toString();
    ProcessBuilder python =
        new ProcessBuilder(
            "/usr/bin/python3",
            script,
            pattern.name(),
            type.toString(),
            out.address(),
            in.address(),
            key,
            "" + tags);
    python.environment().put("HOME", home.toString());
    Process relay = python.redirectErrorStream(true).start();
    try {
      assertThat(relay.inputReader().lines().anyMatch("ready"::equals))
          .as("GNU Radio started")
          .isTrue();
      return Loopback.roundTrip(type, items, out, in);
    } finally {
      relay.destroyForcibly().waitFor();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PUSH_PULL", "REQ_REP"})
  void complexSamplesPassBothWaysBitForBit(Pattern pattern) throws Exception {
    IqBuffer sent = new IqBuffer(1_000_003);
    new GaussianNoise(1, 1).render(0, sent, 0, sent.length());
    IqBuffer back = throughGnuRadio(COMPLEX, sent, pattern, "", false);
    for (int n = 0; n < sent.length(); n++) {
      sent.q()[n] *= -1;
    }
    assertThat(back.i()).isEqualTo(sent.i());
    assertThat(back.q()).isEqualTo(sent.q());
  }

  @Test
  void bytesPassBothWays() throws Exception {
    byte[] sent = new byte[100_003];
    new Random(1).nextBytes(sent);
    byte[] back = throughGnuRadio(BYTE, sent, Pattern.PUSH_PULL, "", false);
    for (int n = 0; n < sent.length; n++) {
      sent[n] ^= -1;
    }
    assertThat(back).isEqualTo(sent);
  }

  @Test
  void aSubscriberGetsAnUnbrokenRunOfRealSamplesUnderAKey() throws Exception {
    float[] ramp = new float[20_000];
    for (int n = 0; n < ramp.length; n++) {
      ramp[n] = n + 1;
    }
    float[] back = throughGnuRadio(REAL, ramp, Pattern.PUB_SUB, "beam", false);
    int first = (int) -back[0] - 1;
    for (int n = 0; n < ramp.length; n++) {
      assertThat(back[n]).isEqualTo(-ramp[(first + n) % ramp.length]);
    }
  }

  @Test
  void tagHeadersAreNeverTakenForSamples() {
    assertThatThrownBy(() -> throughGnuRadio(BYTE, new byte[1000], Pattern.PUSH_PULL, "", true))
        .hasMessageContaining("Pass Tags");
  }
}
