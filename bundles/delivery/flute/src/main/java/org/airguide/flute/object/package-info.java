/** Reassembles one object from its symbols, checks it and delivers it. */
package org.airguide.flute.object;
