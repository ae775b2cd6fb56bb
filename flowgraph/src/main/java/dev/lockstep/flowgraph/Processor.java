package dev.lockstep.flowgraph;

/**
 * A block with one main input and one main output, at any ratio of rates.
 *
 * @param <I> the input's buffer, as in {@link StreamType}
 * @param <O> the output's buffer
 */
public interface Processor<I, O> extends Sink<I>, Source<O> {}
