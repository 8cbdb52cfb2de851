/** Receives one guide's containers and session descriptions from FLUTE sessions. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ipdc.broadcast;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
