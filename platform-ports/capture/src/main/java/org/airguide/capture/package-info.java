/** Reads packet captures: pcap and pcapng. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.capture;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
