package dev.lockstep.flowgraph;

/**
 * A note on one item of a stream, which travels downstream with it.
 *
 * @param sample the item's index, counted from the start of the stream
 * @param key what the note is about
 * @param value anything that does not change
 */
public record Tag(long sample, String key, Object value) {}
