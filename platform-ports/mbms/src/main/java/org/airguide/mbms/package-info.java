/** MBMS and 5G Broadcast: the service announcement (3GPP TS 26.346 5.2), and bearers by TMGI. */
package org.airguide.mbms;
