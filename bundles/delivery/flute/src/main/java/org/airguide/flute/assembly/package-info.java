/** Puts one object together from its symbols, decodes FEC, and keeps checkpoints. */
package org.airguide.flute.assembly;
