package dev.lockstep.cli.internal.graph;

import dev.lockstep.cli.internal.page.Chart;
import dev.lockstep.cli.internal.page.Page;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.flowgraph.Connection;
import dev.lockstep.flowgraph.Flowgraph;
import dev.lockstep.flowgraph.Probe;
import dev.lockstep.flowgraph.StreamType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Shows one stream. It takes a new capture only when it is drawn, so the browser sets the pace. */
final class StreamView {
  private static final int MAX_CAPTURE = 4096;
  private static final int MIN_CAPTURE = 256;
  private static final int OBJECTS = 8;
  private static final int MAX_OBJECT_TEXT = 300;

  /** A capture should be complete by the next drawing. */
  private static final double CAPTURE_SECONDS = 0.25;

  private final Flowgraph graph;
  private final Connection link;
  private final boolean numeric;
  private final StreamCharts charts;
  private Probe<?> probe;
  private boolean everFull;
  private int count;
  private long start;
  private String objects = "";

  StreamView(Flowgraph graph, Connection link) {
    this.graph = graph;
    this.link = link;
    numeric = List.of(StreamType.COMPLEX, StreamType.REAL, StreamType.BYTE).contains(link.type());
    charts = new StreamCharts(link.type().equals(StreamType.COMPLEX), link.sampleRateHz());
    probe = nextProbe();
  }

  private Probe<?> nextProbe() {
    double wanted =
        Double.isNaN(link.sampleRateHz()) ? MAX_CAPTURE : CAPTURE_SECONDS * link.sampleRateHz();
    int items = (int) Math.max(MIN_CAPTURE, Math.min(MAX_CAPTURE, wanted));
    return graph.probe(link, numeric ? items : OBJECTS);
  }

  void addTo(Page page) {
    boolean full = probe.isFull();
    // A slow stream's first capture is shown as it grows.
    if (full || (!everFull && probe.count() > count)) {
      read(probe.items());
      start = probe.start();
    }
    if (full) {
      everFull = true;
      probe = nextProbe();
    }
    if (count == 0) {
      page.text("No item has passed since this stream was chosen.");
      return;
    }
    page.text("Items " + start + " to " + (start + count - 1) + ".");
    if (numeric) {
      page.charts(charts.charts().toArray(Chart[]::new));
    } else {
      page.code(objects);
    }
  }

  private void read(Object items) {
    if (items instanceof Object[] all) {
      count = all.length;
      objects = Arrays.stream(all).map(StreamView::describe).collect(Collectors.joining("\n"));
      return;
    }
    IqBuffer samples;
    if (items instanceof float[] values) {
      samples = new IqBuffer(values, new float[values.length]);
    } else if (items instanceof byte[] bytes) {
      samples = new IqBuffer(bytes.length);
      for (int n = 0; n < bytes.length; n++) {
        samples.i()[n] = Byte.toUnsignedInt(bytes[n]);
      }
    } else {
      samples = (IqBuffer) items;
    }
    count = samples.length();
    charts.add(samples);
  }

  private static String describe(Object item) {
    String text = String.valueOf(item);
    return text.length() <= MAX_OBJECT_TEXT ? text : text.substring(0, MAX_OBJECT_TEXT) + "…";
  }
}
