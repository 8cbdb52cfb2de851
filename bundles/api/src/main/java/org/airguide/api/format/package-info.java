/** The joint between a guide format and the guide that keeps what it reads. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.api.format;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
