/** The metadata and the client workflow of The Update Framework 1.0, without delegations. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.update.tuf;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
