/** Receives the OMA BCAST Service Guide. "OMA SG" in a citation is its version 1.1. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
