/** The packet header and file table syntax that sender and receiver share. It is not exported. */
package org.airguide.flute.lct;
