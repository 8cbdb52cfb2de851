/** Verifies the signatures on signalling (A/331 5.9, A/360). */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.atsc3.signature;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
