package dev.lockstep.flowgraph;

/**
 * What one block has done.
 *
 * @param name the block's name in the graph
 * @param items the items consumed on its first input, or produced by a source on its first output
 * @param busySeconds the time spent moving them, estimated from one call in eight
 */
public record BlockStatistics(String name, long items, double busySeconds) {}
