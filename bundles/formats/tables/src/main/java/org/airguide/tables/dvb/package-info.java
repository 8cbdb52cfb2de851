/** DVB's service information: the NIT, the SDT and the EIT (EN 300 468, TR 101 211). */
package org.airguide.tables.dvb;
