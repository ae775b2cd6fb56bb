package dev.lockstep.calibration.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lockstep.calibration.experiment.Experiment;
import dev.lockstep.calibration.experiment.MessageSettings;
import dev.lockstep.calibration.message.Message;
import dev.lockstep.calibration.node.Plan;
import dev.lockstep.dsp.GaussianNoise;
import dev.lockstep.dsp.IqBuffer;
import dev.lockstep.dsp.Psk;
import dev.lockstep.dsp.Samples;
import dev.lockstep.dsp.Waveform;
import dev.lockstep.dsp.Waveforms;
import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.Metadata;
import dev.lockstep.sdrdriver.recording.RecordingReader;
import dev.lockstep.sdrdriver.recording.RecordingWriter;
import dev.lockstep.sdrdriver.recording.WriteOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's own signal, through a beam on independent clocks. */
class UserSignalTest {
  private static final double RATE = 200e3;

  @TempDir Path folder;
  private final Trace trace = new Trace();

  private IqBuffer write(String name, Waveform signal, double rateHz, int count) {
    IqBuffer samples = new IqBuffer(count);
    signal.render(0, samples, 0, count);
    try (RecordingWriter out =
        RecordingWriter.create(folder.resolve(name), WriteOptions.of(Metadata.of(rateHz)))) {
      out.write(samples, 0, count);
      out.finish();
    }
    return samples;
  }

  private String graph(String name, String blocks, String connections) throws IOException {
    return Files.writeString(
            folder.resolve(name), "blocks: {" + blocks + "}\nconnections: [" + connections + "]\n")
        .toString();
  }

  private LoopResult run(String... settings) throws IOException {
    String sink =
        graph(
            "sink.yaml",
            "beam: input, file: {type: file_sink, path: got.sigmf-meta}",
            "beam -> file");
    Experiment experiment =
        Experiment.of(
            Stream.concat(
                    Stream.of("clock=independent", "air.snr=25 dB", "receiver.graph=" + sink),
                    Stream.of(settings))
                .toArray(String[]::new));
    try (Message message = Message.of(experiment)) {
      return trace.run(Plan.of(experiment, message));
    }
  }

  private IqBuffer received(double rateHz) {
    try (RecordingReader in = RecordingReader.open(folder.resolve("got.sigmf-meta"))) {
      assertThat(in.metadata().sampleRateHz()).isEqualTo(rateHz);
      IqBuffer samples = new IqBuffer((int) in.samples().orElseThrow());
      in.read(samples, 0, samples.length());
      return samples;
    }
  }

  /** Returns the error of each millisecond over the signal, with one gain fitted to all of it. */
  private static DoubleSummaryStatistics errorPowers(IqBuffer sent, IqBuffer got, double rateHz) {
    double energy = Samples.energy(sent, 0, sent.length());
    Complex gain = Samples.correlate(got, 0, sent, 0, sent.length()).divide(energy);
    Samples.addScaled(sent, 0, -gain.getReal(), -gain.getImaginary(), got, 0, sent.length());
    int step = (int) (rateHz / 1000);
    double signal = gain.abs() * gain.abs() * energy / sent.length() * step;
    return IntStream.range(0, sent.length() / step)
        .mapToDouble(n -> Samples.energy(got, n * step, step) / signal)
        .summaryStatistics();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tracking", "direct", "sweep"})
  void whiteNoiseFromAGraphComesOutWholeAndInOrder(String algorithm) throws IOException {
    IqBuffer sent = write("m.sigmf-meta", new GaussianNoise(1, 0.07)::render, RATE, 100_001);
    String source =
        graph(
            "source.yaml",
            "file: {type: file_source, path: m.sigmf-meta}, beam: output",
            "file -> beam");
    LoopResult result =
        run("message={type: graph, path: '" + source + "'}", "algorithm=" + algorithm);
    IqBuffer got = received(RATE);
    assertThat(got.length()).isEqualTo(sent.length());
    DoubleSummaryStatistics errors = errorPowers(sent, got, RATE);
    assertThat(Math.sqrt(errors.getAverage())).isLessThan(0.05);
    assertThat(Math.sqrt(errors.getMax())).isLessThan(0.15);
    assertThat(result.complete()).isTrue();
    assertThat(result.estimatedGain()).isCloseTo(result.gain(), within(0.03));
    assertThat(trace.warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {48e3, 2e6})
  void aRecordingArrivesOnceAndTheRunEndsWithIt(double rateHz) throws IOException {
    IqBuffer sent =
        write(
            "m.sigmf-meta",
            Waveforms.shaped(Psk.QPSK.symbols(1), 8, 0.35),
            rateHz,
            (int) (0.2 * rateHz));
    run("message.path=" + folder.resolve("m.sigmf-meta"), "algorithm=direct");
    IqBuffer got = received(rateHz);
    assertThat(got.length()).isEqualTo(sent.length());
    assertThat(Math.sqrt(errorPowers(sent, got, rateHz).getMax())).isLessThan(0.1);
  }

  @Test
  void aDurationThatCutsTheMessageShortIsNamedAndWhatCameIsKept() throws IOException {
    write("m.sigmf-meta", Waveforms.tone(0.01), RATE, 100_000);
    String source =
        graph(
            "source.yaml",
            "file: {type: file_source, path: m.sigmf-meta}, beam: output",
            "file -> beam");
    run("message={type: graph, path: '" + source + "'}", "algorithm=direct", "duration=0.6 s");
    assertThat(trace.warnings)
        .singleElement()
        .asString()
        .startsWith("the run ended before its message did");
    assertThat(received(RATE).length()).isBetween(10_000, 99_999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tone: {type: signal_source, sample_rate: 2 MS/s, frequency: 1 kHz}, beam: output | tone -> beam | this band carries",
        "tone: {type: signal_source, sample_rate: 1 kS/s, frequency: 1 Hz}, drop: null_sink | tone -> drop | must have one output block",
        "tone: {type: signal_source, sample_rate: 1 kS/s, frequency: 1 Hz}, size: magnitude, beam: output | tone -> size -> beam | the beam is complex"
      })
  void aSourceGraphThatCannotFeedTheBeamIsRefused(String blocks, String connections, String cause)
      throws IOException {
    String source = graph("source.yaml", blocks, connections);
    assertThatThrownBy(() -> run("message={type: graph, path: '" + source + "'}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: zmq_source, address: '5555', sample_rate: 1 kS/s}",
        "{type: file_source, path: '-', format: cf32, sample_rate: 1 kS/s}"
      })
  void aLiveSourceIsRefusedAcrossHosts(String block) throws IOException {
    String source = graph("source.yaml", "live: " + block + ", beam: output", "live -> beam");
    MessageSettings settings =
        Experiment.of("message={type: graph, path: '" + source + "'}").message();
    assertThatThrownBy(() -> Message.requireRepeatable(settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the same samples");
  }
}
