package dev.lockstep.flowgraph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs one block alone on arrays, with no graph, scheduler or thread. The parts of a {@link
 * Composite} run as a graph, on the caller's thread.
 *
 * <pre>{@code
 * Square block = new Square();
 * float[] y = new BlockTester(block).chunkSize(1).feed(block.in(), x).run().output(block.out());
 * }</pre>
 */
public final class BlockTester {
  private final Block block;
  private final List<TestSource<?>> feeds = new ArrayList<>();
  private final Map<Output<?>, TestSink<?>> captures = new HashMap<>();
  private final BufferPool pool = new BufferPool();
  private int chunk = Flowgraph.DEFAULT_CHUNK;
  private double rateHz = 1;
  private int limit = StreamBuffer.MAX_CAPACITY;

  /** Takes a block that has never run. */
  public BlockTester(Block block) {
    this.block = block;
  }

  /** Sets the rate of every input. The default is 1, so that frequencies are cycles a sample. */
  public BlockTester sampleRate(double rateHz) {
    this.rateHz = rateHz;
    return this;
  }

  /** Sets how many items arrive, and how much room there is, before each call of work. */
  public BlockTester chunkSize(int items) {
    if (items < 1) {
      throw new IllegalArgumentException("the chunk size is " + items + "; it must be 1 or more");
    }
    chunk = items;
    return this;
  }

  /** Ends the run once an output has this many items, as an endless source needs. At most 2^24. */
  public BlockTester limit(int items) {
    limit = Math.min(items, StreamBuffer.MAX_CAPACITY);
    return this;
  }

  /** Gives an input its whole stream. */
  public <B> BlockTester feed(Input<B> input, B items, Tag... tags) {
    feeds.add(new TestSource<>(input, items, tags));
    return this;
  }

  /** Takes the block through its whole life, from prepare to close. */
  public BlockTester run() {
    feeds.forEach(feed -> feed.writer.sampleRate(rateHz));
    block.outputs().forEach(output -> captures.put(output, new TestSink<>(output, limit)));
    if (block instanceof Composite) {
      runParts();
    } else {
      runAlone(new BlockNode(BlockNode.kindOf(block), "", block));
    }
    return this;
  }

  private void runParts() {
    try (Flowgraph graph =
        new Flowgraph().threads(1).chunkSize(Math.min(chunk, Flowgraph.DEFAULT_CHUNK))) {
      graph.add(block);
      feeds.forEach(graph::add);
      captures.values().forEach(graph::add);
      graph.run();
    }
  }

  private void runAlone(BlockNode node) {
    try {
      start(node);
      while (!node.finished) {
        boolean changed = false;
        for (TestSource<?> feed : feeds) {
          changed |= feed.push(pool);
        }
        changed |= node.visit(pool);
        for (TestSink<?> capture : captures.values()) {
          if (capture.pull() >= limit) {
            node.finish();
          }
        }
        if (!changed
            && !node.waiting
            && !node.finished
            && feeds.stream().noneMatch(TestSource::grow)) {
          throw new FlowgraphException(node.name + " moves nothing although its ports are ready");
        }
      }
    } finally {
      node.close();
    }
  }

  /** Returns everything that an output produced. */
  public <B> B output(Output<B> output) {
    TestSink<B> capture = capture(output);
    int count = Math.min(capture.count, limit);
    B items = output.type().allocate(count);
    output.type().copy(capture.items, 0, items, 0, count);
    return items;
  }

  /** Returns the tags on what an output produced. */
  public List<Tag> tags(Output<?> output) {
    return capture(output).tags.stream().filter(tag -> tag.sample() < limit).toList();
  }

  /** Returns the sample rate of an output, or NaN if the block gave it none. */
  public double outputRate(Output<?> output) {
    TestSink<?> capture = captures.get(output);
    return capture != null && capture.reader.hasSampleRate()
        ? capture.reader.sampleRate()
        : output.rateHz;
  }

  @SuppressWarnings("unchecked") // Each capture is filed under the output that it was made for.
  private <B> TestSink<B> capture(Output<B> output) {
    TestSink<B> capture = (TestSink<B>) captures.get(output);
    if (capture == null) {
      throw new IllegalStateException("run the block that owns " + output + " first");
    }
    return capture;
  }

  private void start(BlockNode node) {
    for (Input<?> input : node.inputs) {
      if (input.settleWiring()) {
        throw new IllegalStateException("feed " + input + " before the run");
      }
    }
    feeds.forEach(TestSource::start);
    node.prepare();
    feeds.forEach(feed -> feed.writer.allocate(chunk));
    for (Output<?> output : node.outputs) {
      output.allocate(chunk);
    }
    node.start();
  }

  private static <B> void join(Output<B> output, Input<B> input) {
    input.source = output;
    output.readers.add(input);
  }

  private static final class TestSource<B> implements Source<B> {
    final Output<B> writer;
    final B items;
    final int length;
    final List<Tag> tags;

    TestSource(Input<B> input, B items, Tag[] tags) {
      this.writer = new Output<>("test", input.type());
      this.items = items;
      this.length = input.type().length(items);
      join(writer, input);
      this.tags = List.of(tags);
    }

    @Override
    public Output<B> out() {
      return writer;
    }

    @Override
    public void start() {
      tags.forEach(writer::tag);
    }

    @Override
    public Status work() {
      int count = (int) Math.min(writer.space(), length - writer.position);
      writer.type().copy(items, (int) writer.position, writer.buffer, writer.offset, count);
      writer.produce(count);
      return writer.position == length ? Status.DONE : Status.OK;
    }

    boolean push(BufferPool pool) {
      writer.stream().openForWriting(pool);
      long before = writer.position;
      Status status = work();
      writer.stream().publish();
      if (status == Status.DONE) {
        writer.stream().end();
      }
      return writer.position > before;
    }

    boolean grow() {
      if (writer.position == length || writer.stream().capacity() >= StreamBuffer.MAX_CAPACITY) {
        return false;
      }
      writer.stream().grow();
      return true;
    }
  }

  private static final class TestSink<B> implements Sink<B> {
    final Input<B> reader;
    final List<Tag> tags = new ArrayList<>();
    final int limit;
    B items;
    int count;

    TestSink(Output<B> output, int limit) {
      this.limit = limit;
      reader = new Input<>("test", output.type());
      items = output.type().allocate(0);
      join(output, reader);
    }

    int pull() {
      reader.open();
      reader.tags.open(reader.position, reader.position + reader.available(), new Output<?>[0]);
      work();
      return count;
    }

    @Override
    public Input<B> in() {
      return reader;
    }

    @Override
    public Status work() {
      StreamType<B> type = reader.type();
      int more = reader.available();
      tags.addAll(reader.tags);
      if (count + more > type.length(items)) {
        B larger = type.allocate(2 * (count + more));
        type.copy(items, 0, larger, 0, count);
        items = larger;
      }
      type.copy(reader.buffer, reader.offset, items, count, more);
      reader.consume(more);
      count += more;
      return count >= limit ? Status.DONE : Status.OK;
    }
  }
}
