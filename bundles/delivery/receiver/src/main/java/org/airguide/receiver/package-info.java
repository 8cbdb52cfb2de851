/**
 * Runs the FLUTE core on bearers and recordings: its worker, clocks and findings. Nothing is
 * exported; other bundles use the services, and their tests construct {@link CarouselReceiver}.
 */
package org.airguide.receiver;
