/** The DVB-H port: a bearer on tuner drivers, and the reading of recorded transport streams. */
package org.airguide.dvbh;
