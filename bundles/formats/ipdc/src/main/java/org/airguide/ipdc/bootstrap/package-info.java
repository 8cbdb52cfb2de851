/** The bootstrap descriptors, and the choice among the guides and entry points that they offer. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ipdc.bootstrap;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
