/** Multiprotocol encapsulation, and its forward error correction (EN 301 192). */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.dvbh.mpe;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
