/** IP in HDLC-like framing (RFC 1662). Internal: it may change in any release. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.bcmcs.hdlc;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
