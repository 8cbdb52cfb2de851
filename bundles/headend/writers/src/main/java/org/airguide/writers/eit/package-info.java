/** Writes a guide as DVB's service information (EN 300 468, TR 101 211), at a head-end. */
package org.airguide.writers.eit;
