/** ATSC 3.0: its link layer (A/330), and the signalling that leads to the guide (A/331). */
package org.airguide.atsc3;
