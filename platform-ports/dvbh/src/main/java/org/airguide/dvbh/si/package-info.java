/** The tables that lead from an IP address to a PID (ISO/IEC 13818-1, EN 300 468, EN 301 192). */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.dvbh.si;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
