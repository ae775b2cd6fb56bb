package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.internal.files.OutputFile;
import dev.lockstep.sdrdriver.recording.Capture;
import dev.lockstep.sdrdriver.recording.Metadata;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Wraps samples as WAV, which becomes RF64 past 4 GiB. The tuning goes in an auxi chunk, and
 * whatever else is known in a SigMF chunk after the samples.
 */
final class WavWriter implements ContainerWriter {
  private static final int DS64_BYTES = 28;

  private final OutputPlan plan;
  private final int frameBytes;
  private final long rate;
  private final boolean mayNeed64Bits;
  private final byte @Nullable [] auxi;

  WavWriter(OutputPlan plan, Metadata metadata, long maxFrames) {
    this.plan = plan;
    frameBytes = plan.channels() * plan.datatype().bytesPerSample();
    Double hz = metadata.sampleRateHz();
    rate = hz == null ? 0 : Math.round(hz);
    if (rate < 1 || rate > WavChunks.NO_SIZE) {
      throw new BadInputException(
          plan.files().get(0)
              + (hz == null
                  ? ": WAV needs a sample rate, and none is known. Give it with --rate."
                  : ": WAV holds rates from 1 to 4.29e9 only. Write SigMF instead."));
    }
    if (frameBytes > Character.MAX_VALUE) {
      throw new BadInputException(plan.files().get(0) + ": too many channels for WAV. Pick one.");
    }
    mayNeed64Bits = maxFrames < 0 || maxFrames > Integer.MAX_VALUE / frameBytes;
    Double centre = metadata.frequencyHz();
    auxi =
        centre != null && centre >= 1 && centre <= Auxi.MAX_HZ
            ? Auxi.write(centre, rate, metadata.captures().get(0).time())
            : null;
  }

  @Override
  public void begin(OutputFile out) {
    out.write(header(WavChunks.NO_SIZE, WavChunks.NO_SIZE, false));
  }

  @Override
  public void end(OutputFile out, long dataBytes, Metadata metadata, @Nullable String sha512) {
    if (!out.canOverwrite()) {
      return;
    }
    out.write(new byte[(int) (dataBytes % 2)]);
    if (needsMetadataChunk(metadata)) {
      byte[] json = SigmfOutput.json(plan, metadata, null);
      ByteBuffer chunk = buffer(8 + json.length + json.length % 2);
      out.write(chunk(chunk, WavChunks.METADATA, json.length).put(json).array());
    }
    long riffBytes = out.size() - 8;
    out.overwrite(0, header(riffBytes, dataBytes, riffBytes >= WavChunks.NO_SIZE));
  }

  private boolean needsMetadataChunk(Metadata metadata) {
    Capture none = new Capture(0, null, null, Map.of());
    Capture held = auxi == null ? none : Auxi.read(buffer(auxi.length).put(auxi));
    Double hz = metadata.sampleRateHz();
    // Unless told, a reader takes two values a frame for I and Q, and may so take four.
    boolean unusual =
        plan.datatype().complex()
            ? plan.channels() > 1
            : plan.channels() == 2 || plan.channels() == 4;
    return unusual
        || metadata.description() != null
        || !metadata.annotations().isEmpty()
        || !(metadata.fields().isEmpty()
            || metadata.fields().equals(Map.of("core:recorder", "Lockstep")))
        || (hz != null && hz != (double) rate)
        || !metadata.captures().stream().allMatch(held::equals);
  }

  private byte[] header(long riffBytes, long dataBytes, boolean rf64) {
    boolean floats = plan.datatype().encoding().isFloat();
    int valueBytes = plan.datatype().encoding().bytes();
    ByteBuffer header = buffer(512);
    chunk(header, rf64 ? "RF64" : "RIFF", rf64 ? WavChunks.NO_SIZE : riffBytes).put(ascii("WAVE"));
    if (rf64) {
      chunk(header, "ds64", DS64_BYTES).putLong(riffBytes).putLong(dataBytes);
      header.putLong(dataBytes / frameBytes).putInt(0);
    } else if (mayNeed64Bits) {
      chunk(header, "JUNK", DS64_BYTES).put(new byte[DS64_BYTES]);
    }
    chunk(header, "fmt ", floats ? 18 : 16)
        .putShort((short) (floats ? WavFiles.FLOAT : WavFiles.INTEGER))
        .putShort((short) (frameBytes / valueBytes))
        .putInt((int) rate)
        .putInt((int) Math.min(rate * frameBytes, WavChunks.NO_SIZE))
        .putShort((short) frameBytes)
        .putShort((short) (8 * valueBytes));
    if (floats) {
      chunk(header.putShort((short) 0), "fact", 4)
          .putInt((int) Math.min(dataBytes / frameBytes, WavChunks.NO_SIZE));
    }
    if (auxi != null) {
      chunk(header, "auxi", auxi.length).put(auxi);
    }
    chunk(header, "data", rf64 ? WavChunks.NO_SIZE : dataBytes);
    byte[] bytes = new byte[header.position()];
    header.get(0, bytes);
    return bytes;
  }

  private static ByteBuffer chunk(ByteBuffer target, String id, long size) {
    return target.put(ascii(id)).putInt((int) size);
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
