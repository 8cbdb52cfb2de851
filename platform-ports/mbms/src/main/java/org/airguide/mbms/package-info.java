/** MBMS and 5G Broadcast: bearers by TMGI, and the service announcement. */
package org.airguide.mbms;
