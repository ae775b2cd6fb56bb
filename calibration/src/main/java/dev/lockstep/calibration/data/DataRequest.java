package dev.lockstep.calibration.data;

import dev.lockstep.calibration.data.internal.Request;
import dev.lockstep.flowgraph.StreamType;

/** What a {@link DataReceiver} tells every {@link DataSender}: which packets to send, and when. */
public final class DataRequest {
  /** The type of a stream of requests. */
  public static final StreamType<DataRequest[]> STREAM = StreamType.objects(DataRequest.class);

  /** The most bytes in a request. */
  public static final int MAX_BYTES = Request.MAX_BYTES;

  private final byte[] bytes;

  DataRequest(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns a copy of the request, for {@link DataSender#accept}. */
  public byte[] bytes() {
    return bytes.clone();
  }
}
