package dev.lockstep.calibration.experiment;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The link from the receiver to the transmitters.
 *
 * @param loss the share of messages to drop, for each transmitter independently
 * @param delaySeconds a delay added to every message
 * @param jitterSeconds a further delay, drawn evenly from 0 to this for each message
 * @param latencySeconds the loop latency to plan for, or empty for the loop's own estimate
 * @param timeoutSeconds how long a transmitter goes on sending without feedback
 * @param address where the receiver listens, if the nodes are separate processes
 * @param keys the folder with this node's keys, which any address but loopback needs
 */
public record FeedbackSettings(
    double loss,
    double delaySeconds,
    double jitterSeconds,
    OptionalDouble latencySeconds,
    double timeoutSeconds,
    FeedbackAddress address,
    Optional<Path> keys) {}
