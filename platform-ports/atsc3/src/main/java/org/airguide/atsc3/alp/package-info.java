/**
 * The ATSC link-layer protocol (A/330) as a stream of bytes. Internal: it may change in any
 * release.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.atsc3.alp;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
