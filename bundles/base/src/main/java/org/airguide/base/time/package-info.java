/** Broadcast time stamps. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.time;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
