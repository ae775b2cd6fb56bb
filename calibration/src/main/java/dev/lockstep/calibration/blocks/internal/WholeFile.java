package dev.lockstep.calibration.blocks.internal;

import dev.lockstep.calibration.data.DataReceiver;
import dev.lockstep.calibration.data.DataRequest;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Input;
import dev.lockstep.flowgraph.Output;
import dev.lockstep.flowgraph.Processor;
import java.io.IOException;

/** A data receiver for a graph file, where nobody asks for its result: a shortfall is a failure. */
record WholeFile(DataReceiver receiver) implements Processor<IqBuffer, DataRequest[]> {
  @Override
  public Input<IqBuffer> in() {
    return receiver.in();
  }

  @Override
  public Output<DataRequest[]> out() {
    return receiver.out();
  }

  @Override
  public void prepare() {
    receiver.prepare();
  }

  @Override
  public void start() {
    receiver.start();
  }

  @Override
  public Status work() {
    return receiver.work();
  }

  @Override
  public void finish() throws IOException {
    receiver.finish();
    if (!receiver.progress().complete()) {
      throw new IOException("the file did not arrive whole: " + receiver.progress().shortfall());
    }
  }

  @Override
  public void close() {
    receiver.close();
  }
}
