/** Reads and checks settings by their OSGi Metatype declarations. Not for applications. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.settings;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
