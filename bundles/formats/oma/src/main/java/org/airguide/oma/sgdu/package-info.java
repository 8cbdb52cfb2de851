/** Reads Service Guide Delivery Units, and applies their fragments to the guide. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma.sgdu;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
