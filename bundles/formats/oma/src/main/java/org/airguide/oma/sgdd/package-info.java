/** Reads Service Guide Delivery Descriptors, which declare a guide's units and fragments. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma.sgdd;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
