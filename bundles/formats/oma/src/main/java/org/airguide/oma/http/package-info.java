/** Receives the guide over the interaction channel, and fetches what the broadcast has missed. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma.http;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
