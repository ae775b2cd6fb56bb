package dev.lockstep.flowgraph;

/**
 * A link in a graph, by the names of its ends.
 *
 * @param fromBlock the block that writes the stream
 * @param fromPort its output
 * @param toBlock the block that reads the stream
 * @param toPort its input
 * @param type what the stream carries
 * @param sampleRateHz the items a second, or NaN if no source has stated a rate
 */
public record Connection(
    String fromBlock,
    String fromPort,
    String toBlock,
    String toPort,
    StreamType<?> type,
    double sampleRateHz) {}
