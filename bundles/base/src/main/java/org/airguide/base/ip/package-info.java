/** UDP in IPv4 and IPv6 packets, for the ports that see whole packets. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.ip;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
