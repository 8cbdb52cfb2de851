/** Writes what leads ATSC 3.0 and MBMS receivers to the guide. */
package org.airguide.writers.signalling;
