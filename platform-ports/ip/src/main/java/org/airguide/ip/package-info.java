/** Receives UDP on the host's own network interfaces. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ip;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
