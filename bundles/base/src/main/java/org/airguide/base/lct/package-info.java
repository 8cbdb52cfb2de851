/** The LCT header and the names of the FDT, which FLUTE's sender and receiver share. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.lct;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
