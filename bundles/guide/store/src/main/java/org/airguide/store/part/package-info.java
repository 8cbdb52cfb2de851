/** Bytes that are written once, and the indexes of sorted numbers that are made of them. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.store.part;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
