/** Records datagrams in a link layer's framing: ALP, or HDLC-like. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.writers.link;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
