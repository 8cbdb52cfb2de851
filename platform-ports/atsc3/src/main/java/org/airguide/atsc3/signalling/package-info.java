/** Reads low level and service layer signalling (A/331), and follows it to the guide. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.atsc3.signalling;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
