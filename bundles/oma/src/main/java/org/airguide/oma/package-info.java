/** Receives and writes the OMA BCAST Service Guide. "OMA SG" in a citation is its version 1.1. */
package org.airguide.oma;
