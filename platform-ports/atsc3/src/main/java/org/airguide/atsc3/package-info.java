/** ATSC 3.0: the link layer, and the signalling that leads to the guide. */
package org.airguide.atsc3;
