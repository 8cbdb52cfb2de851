/** Checked reading and writing of broadcast bytes. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.bytes;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
