/** The tables that lead from an IP address to a PID (ISO/IEC 13818-1, EN 300 468, EN 301 192). */
package org.airguide.dvbh.si;
