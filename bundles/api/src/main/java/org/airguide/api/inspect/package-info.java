/** The joints through which a port shows its signalling to the inspect command. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.api.inspect;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
