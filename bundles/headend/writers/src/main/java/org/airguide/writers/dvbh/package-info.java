/** Writes a DVB-H multiplex. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.writers.dvbh;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
