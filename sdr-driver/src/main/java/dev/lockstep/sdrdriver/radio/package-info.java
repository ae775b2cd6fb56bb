/** Radios: the interface, and HackRF and SoapySDR behind it. */
@NullMarked
package dev.lockstep.sdrdriver.radio;

import org.jspecify.annotations.NullMarked;
