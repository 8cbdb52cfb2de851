/** Reads an ALC packet, and names its object and what can be wrong with either. */
package org.airguide.flute.packet;
