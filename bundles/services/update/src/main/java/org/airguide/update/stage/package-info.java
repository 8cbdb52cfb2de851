/** Releases, and their laying out as verified folders. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.update.stage;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
