package dev.lockstep.calibration.network;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.FeedbackAddress;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.flowgraph.settings.TypedText;
import dev.lockstep.sdrdriver.internal.files.OutputFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.zeromq.ZMQ;

/**
 * A folder of CURVE keys in ZeroMQ's certificate format: {@code NAME.key} is public and {@code
 * NAME.key_secret} is private, for the names {@code receiver}, {@code tx0}, {@code tx1}, …
 */
public final class LinkKeys {
  private static final String RECEIVER = "receiver";
  private static final String PUBLIC = ".key";
  private static final String SECRET = ".key_secret";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.(25[0-5]|2[0-4]\\d|1?\\d?\\d)){3}|\\[::1]");

  private final Path folder;

  private LinkKeys(Path folder) {
    this.folder = folder;
  }

  /** Writes a new pair of keys for the receiver and for each transmitter. */
  public static void generate(Path folder, int transmitters, boolean force) {
    if (transmitters < 1 || transmitters > Experiment.MAX_TRANSMITTERS) {
      throw new BadInputException(
          "cannot make keys for "
              + transmitters
              + " transmitters; give 1 to "
              + Experiment.MAX_TRANSMITTERS);
    }
    try (OutputFolder out = OutputFolder.create(folder, force)) {
      restrict(out.resolve(""), "rwx------");
      out.supersede("tx[0-9]*.{key,key_secret}");
      for (int index = -1; index < transmitters; index++) {
        String name = index < 0 ? RECEIVER : "tx" + index;
        ZMQ.Curve.KeyPair pair = ZMQ.Curve.generateKeyPair();
        String text =
            "metadata\n    lockstep-keys = \"1\"\ncurve\n" + line("public", pair.publicKey);
        out.writeString(name + PUBLIC, text);
        out.writeString(name + SECRET, text + line("secret", pair.secretKey));
        restrict(out.resolve(name + SECRET), "rw-------");
      }
      out.commit();
    }
  }

  /** Returns the keys if there are any, and refuses an address that needs them if not. */
  static Optional<LinkKeys> of(Optional<Path> folder, FeedbackAddress address) {
    // A name is not looked up for this: what it stands for can change.
    if (folder.isEmpty() && !LOOPBACK.matcher(address.host()).matches()) {
      throw new BadInputException(
          "feedback on "
              + address
              + " leaves loopback, so it needs keys; run 'lockstep keygen' and set feedback.keys");
    }
    return folder.map(LinkKeys::new);
  }

  byte[] receiverPublic() {
    return read(RECEIVER + PUBLIC, "public");
  }

  byte[] receiverSecret() {
    return read(RECEIVER + SECRET, "secret");
  }

  /** Returns a transmitter's own {@code public} or {@code secret} key. */
  byte[] transmitter(int index, String half) {
    return read("tx" + index + SECRET, half);
  }

  /** Returns the index that each transmitter's public key, in Z85, is good for. */
  Map<String, Integer> authorised(int transmitters) {
    Map<String, Integer> indices = new HashMap<>();
    for (int index = 0; index < transmitters; index++) {
      String name = "tx" + index + PUBLIC;
      if (indices.put(ZMQ.Curve.z85Encode(read(name, "public")), index) != null) {
        throw new BadInputException(
            folder.resolve(name) + " repeats another transmitter's key; give each its own");
      }
    }
    return indices;
  }

  private byte[] read(String name, String half) {
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      throw new BadInputException(
          "feedback.keys: there is no "
              + file
              + "; copy it from the folder of 'lockstep keygen', made for enough --transmitters");
    }
    Matcher key =
        Pattern.compile(half + "-key\\s*=\\s*\"([\\p{Graph}&&[^\"',;\\\\_`|~]]{40})\"")
            .matcher(TypedText.read(file, 1 << 16));
    if (!key.find()) {
      throw new BadInputException(
          file + " holds no " + half + " key; copy it again, or run 'lockstep keygen'");
    }
    return ZMQ.Curve.z85Decode(key.group(1));
  }

  private static String line(String half, String key) {
    return "    " + half + "-key = \"" + key + "\"\n";
  }

  private static void restrict(Path path, String permissions) {
    PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    try {
      if (view != null) {
        view.setPermissions(PosixFilePermissions.fromString(permissions));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep the keys private here; choose another disk", e);
    }
  }
}
